package org.latentmap.internal.spifa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.field.Parametrisation;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;

class PosteriorTest {
    private static final int HOUSEHOLDS = 45;

    private final SmallModel small = new SmallModel(
            Places.distinct(Layouts.uniform(30, 1000, 1)).positions(), HOUSEHOLDS, new SplittableRandom(1));

    @ParameterizedTest
    @EnumSource(names = {"DENSE", "VECCHIA"})
    void gradientMatchesFiniteDifferences(FieldMethod method) {
        Structure structure = new Structure(small.survey, SmallModel.MODEL, method);
        checkGradient(small.state(structure));
        MixedModel mixed = new MixedModel(small.places, HOUSEHOLDS, new SplittableRandom(1));
        checkGradient(mixed.state(new Structure(mixed.survey, MixedModel.MODEL, method)));
    }

    @ParameterizedTest
    @EnumSource(names = {"DENSE", "VECCHIA"})
    void gradientWithClustersMatchesFiniteDifferences(FieldMethod method) {
        checkGradient(clusteredState(method));
    }

    private State clusteredState(FieldMethod method) {
        MixedModel mixed = new MixedModel(small.places, HOUSEHOLDS, true, new SplittableRandom(1));
        return mixed.state(new Structure(mixed.survey, MixedModel.MODEL, method));
    }

    private static void checkGradient(State state) {
        Posterior posterior = new Posterior(state.structure, true);
        posterior.fields[0].use(parametrisation(20, state));
        pin(posterior);
        double[] position = new double[posterior.dimension()];
        posterior.encode(state, position);
        double[] gradient = new double[position.length];
        double[] rough = new double[position.length];
        assertThat(posterior.gradient(position, rough)).isTrue();
        posterior.logDensity(position, gradient);
        assertThat(rough).containsExactly(gradient, within(2e-3));
        double[] ignored = new double[position.length];
        for (int i = 0; i < position.length; i++) {
            double[] moved = position.clone();
            moved[i] += 1e-5;
            double up = posterior.logDensity(moved, ignored);
            moved[i] -= 2e-5;
            double difference = (up - posterior.logDensity(moved, ignored)) / 2e-5;
            assertThat(gradient[i]).as("coordinate %d", i).isCloseTo(difference, within(1e-6));
        }
    }

    private static Parametrisation parametrisation(int centred, State state) {
        RandomGenerator random = new SplittableRandom(centred);
        int places = state.field[0].length;
        return new Parametrisation(centred, 0.7, 5, Vectors.gaussian(places, random), Vectors.gaussian(places, random));
    }

    private static void pin(Posterior posterior) {
        RandomGenerator random = new SplittableRandom(3);
        for (float[] centringWeights : posterior.centringWeights) {
            for (int i = 0; i < HOUSEHOLDS; i++) {
                centringWeights[i] = random.nextFloat();
            }
        }
        for (ClusterCentring centring : posterior.clusterCentrings) {
            Arrays.setAll(centring.precisions, c -> 10 * random.nextDouble());
            Arrays.setAll(centring.slopesAtZero, c -> 3 * random.nextGaussian());
            Arrays.setAll(centring.originWeights, item -> 0.2 * random.nextGaussian());
        }
    }

    @Test
    void decodeUndoesEncode() {
        Structure structure = new Structure(small.survey, SmallModel.MODEL, FieldMethod.VECCHIA);
        Posterior posterior = new Posterior(structure, true);
        State state = small.state(structure);
        posterior.fields[1].use(parametrisation(12, state));
        pin(posterior);
        State back = new State(structure);
        double[] position = new double[posterior.dimension()];
        posterior.encode(state, position);
        posterior.decode(position, back);
        assertThat(back.loadings).containsExactly(state.loadings, within(1e-12));
        assertThat(back.field[1]).containsExactly(state.field[1], within(1e-10));
        assertThat(back.noise[2]).containsExactly(state.noise[2], within(1e-10));
    }

    @Test
    void decodeUndoesEncodeWithClusters() {
        State state = clusteredState(FieldMethod.VECCHIA);
        Posterior posterior = new Posterior(state.structure, true);
        pin(posterior);
        State back = new State(state.structure);
        double[] position = new double[posterior.dimension()];
        posterior.encode(state, position);
        posterior.decode(position, back);
        assertThat(back.loadings).containsExactly(state.loadings, within(1e-12));
        for (int k = 0; k < state.structure.factors; k++) {
            assertThat(back.clusterEffects[k]).containsExactly(state.clusterEffects[k], within(1e-10));
            assertThat(back.noise[k]).containsExactly(state.noise[k], within(1e-10));
        }
    }

    @Test
    void clusterSdBeyondThePriorsCutIsOutsideTheSupport() {
        State state = clusteredState(FieldMethod.DENSE);
        state.logClusterSd[2] = Math.log(0.3) - 6.1;
        Posterior posterior = new Posterior(state.structure, true);
        double[] position = new double[posterior.dimension()];
        posterior.encode(state, position);
        assertThat(posterior.gradient(position, new double[position.length])).isFalse();
        assertThat(posterior.logDensity(position, new double[position.length])).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    @Test
    void rangeBeyondThePriorsCutIsOutsideTheSupport() {
        Structure structure = new Structure(small.survey, SmallModel.MODEL, FieldMethod.DENSE);
        Posterior posterior = new Posterior(structure, true);
        double[] position = new double[posterior.dimension()];
        Arrays.fill(position, Double.NaN);
        assertThat(posterior.gradient(position, new double[position.length])).isFalse();
        State state = small.state(structure);
        state.logRange[0] = 0;
        posterior.encode(state, position);
        assertThat(posterior.logDensity(position, new double[position.length])).isEqualTo(Double.NEGATIVE_INFINITY);
    }
}
