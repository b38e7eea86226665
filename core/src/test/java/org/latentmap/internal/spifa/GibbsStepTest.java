package org.latentmap.internal.spifa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/** A step that keeps every linear predictor, and maps the prior to itself, keeps the posterior for any answers. */
class GibbsStepTest {
    private static final int REPLICATES = 20_000;

    private final List<Position> places =
            Places.distinct(Layouts.uniform(5, 600, 1)).positions();
    private final Structure structure = new Structure(
            new SmallModel(places, 8, new SplittableRandom(0)).survey, SmallModel.MODEL, FieldMethod.DENSE);

    static IntStream steps() {
        return IntStream.range(
                0, SpifaChain.steps(new GibbsStepTest().structure).size());
    }

    @ParameterizedTest
    @MethodSource("steps")
    void keepsThePriorAndTheLikelihood(int index) {
        GibbsStep step = SpifaChain.steps(structure).get(index);
        RandomGenerator random = new SplittableRandom(index);
        int count = statistics(new State(structure)).length;
        RunningMoments changes = new RunningMoments(count);
        double largestPredictorChange = 0;
        for (int replicate = 0; replicate < REPLICATES; replicate++) {
            State state = new SmallModel(places, 8, random).state(structure);
            double[] before = statistics(state);
            double predictor = predictorOfCrossLoadingItem(state);
            step.update(state, random);
            double[] change = statistics(state);
            Vectors.addScaled(change, -1, before);
            changes.add(change);
            largestPredictorChange =
                    Math.max(largestPredictorChange, Math.abs(predictorOfCrossLoadingItem(state) - predictor));
        }
        assertThat(largestPredictorChange).isLessThan(1e-9);
        for (int i = 0; i < count; i++) {
            assertThat(Math.abs(changes.mean(i)))
                    .as("%s, statistic %d", step.getClass().getSimpleName(), i)
                    .isLessThanOrEqualTo(4.5 * changes.sd(i) / Math.sqrt(REPLICATES));
        }
    }

    private double predictorOfCrossLoadingItem(State state) {
        double predictor = state.easiness[2];
        double[] scores = new double[structure.households];
        for (int l = 0; l < state.loadings.length; l++) {
            state.scores(structure.loadings[l].factor(), scores);
            predictor += structure.loadings[l].item() == 2 ? state.loadings[l] * scores[6] : 0;
        }
        return predictor;
    }

    /** Every global parameter and a few latent values, with all their squares and products. */
    private static double[] statistics(State state) {
        double[] latent = {
            1, state.field[0][0], state.field[1][3], state.noise[0][0], state.noise[1][0], state.noise[2][0]
        };
        double[] values = Stream.of(
                        state.easiness, state.loadings, state.logSd, state.logRange, state.correlation, latent)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return IntStream.range(0, values.length)
                .boxed()
                .flatMapToDouble(i -> IntStream.rangeClosed(0, i).mapToDouble(j -> values[i] * values[j]))
                .toArray();
    }
}
