package org.latentmap.internal.spifa.explore;

import java.nio.FloatBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentmap.internal.survey.LatentResponses;

/**
 * The answers that some households share, whose likelihood need only be found once.
 *
 * @param answers by item; NaN where missing
 * @param answered the items whose answers are not missing
 */
record AnswerPattern(float[] answers, int[] answered, List<Integer> households) {
    /** In the order of their first households. */
    static List<AnswerPattern> of(List<LatentResponses> items) {
        // Buffers are equal if their contents are, NaN included.
        Map<FloatBuffer, List<Integer>> groups = IntStream.range(
                        0, items.get(0).answers().values().length)
                .boxed()
                .collect(Collectors.groupingBy(
                        household -> FloatBuffer.wrap(answersOf(items, household)),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return groups.values().stream()
                .map(households -> {
                    float[] answers = answersOf(items, households.get(0));
                    return new AnswerPattern(
                            answers,
                            IntStream.range(0, answers.length)
                                    .filter(j -> !Float.isNaN(answers[j]))
                                    .toArray(),
                            households);
                })
                .toList();
    }

    private static float[] answersOf(List<LatentResponses> items, int household) {
        float[] answers = new float[items.size()];
        for (int j = 0; j < answers.length; j++) {
            answers[j] = items.get(j).answers().values()[household];
        }
        return answers;
    }
}
