package org.latentmap.internal.index;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.ResumeContract;
import org.latentmap.internal.space.Layouts;

class IndexResumeTest {
    private static final int TRACTS = 16;

    /** Four cities of four tracts, which are neighbours in pairs. One value is missing. */
    @ParameterizedTest
    @EnumSource
    void aResumedFitIsTheUnbrokenOne(IndexModel.Variant variant) {
        RandomGenerator random = new SplittableRandom(1);
        double[][] values = new double[3][];
        Arrays.setAll(values, indicator -> Vectors.gaussian(TRACTS, random));
        values[1][5] = Double.NaN;
        IndexData data = new IndexData(
                List.of("a", "b", "c"),
                values,
                List.of("w", "x", "y", "z"),
                IntStream.range(0, TRACTS).map(tract -> tract / 4).toArray(),
                Layouts.uniform(TRACTS, 1000, 1),
                IntStream.range(0, TRACTS)
                        .mapToObj(tract -> new int[] {tract % 2 == 0 ? tract + 1 : tract - 1})
                        .toArray(int[][]::new));
        IndexModel model = new IndexModel(variant, 5);
        ResumeContract.check((settings, checkpoints, monitor) -> ResumeContract.contents(
                IndexFit.fit(data, model, settings, checkpoints, monitor).sample()));
    }
}
