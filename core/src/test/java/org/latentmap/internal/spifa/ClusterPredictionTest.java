package org.latentmap.internal.spifa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.criteria.BlockValidation;
import org.latentmap.internal.spifa.criteria.Pointwise;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

/** What is made from a fit with cluster effects, against closed forms. The fit has one draw, and one item with probit link. */
class ClusterPredictionTest {
    private static final double EASINESS = 0.3;
    private static final double LOADING = 1.5;
    private static final double NOISE_SD = 0.6;
    private static final double CLUSTER_SD = 0.5;
    private static final float[] FIELD = {0.4f, -0.2f, 0.1f};
    private static final float[] EFFECTS = {0.7f, -0.9f};

    private static final Places PLACES = Places.distinct(Layouts.uniform(3, 1000, 1));

    /** Each household said yes to q1 and did not answer q2. The first two share a cluster, and the third is alone in one. */
    private static SpifaFit fit() {
        Survey survey = new Survey(
                        Surveys.items(1, 2).stream()
                                .map(name -> Item.of(name, List.of("0", "1")))
                                .toList(),
                        new float[][] {{1, 1, 1}, {Float.NaN, Float.NaN, Float.NaN}},
                        PLACES.positions(),
                        List.of(),
                        new double[0][])
                .withClusters(Clusters.of("village", List.of("a", "a", "b")));
        Parameters draw = Parameters.blank(survey, 1, 1);
        draw.easiness()[0] = EASINESS;
        draw.loadings()[0][0] = LOADING;
        draw.mixing()[0][0] = 1;
        draw.noise()[0][0] = NOISE_SD * NOISE_SD;
        return new SpifaFit(
                survey,
                ModelSpec.of(List.of(new FactorSpec("f", survey.names(), SmallModel.FIELD, null))),
                PLACES,
                null,
                null,
                Collections.nCopies(2, draw),
                List.of(Collections.nCopies(2, new FieldDraw(0.8, 250, FIELD))),
                List.of(Collections.nCopies(2, new FieldDraw(CLUSTER_SD, 0, EFFECTS))),
                0,
                null,
                0);
    }

    /** The probability of a yes, for a normal score. */
    private static double yes(double mean, double sd) {
        return NormalDistribution.of(0, Math.hypot(1, LOADING * sd)).cumulativeProbability(EASINESS + LOADING * mean);
    }

    @Test
    void theMapLeavesTheEffectOutAndANewRespondentVariesByIt() {
        SpifaFit fit = fit();
        float[][][] predicted = SpifaQuantities.predictor(
                        fit,
                        Threshold.above(0),
                        List.of(
                                SpifaQuantities.factor(fit, 0, false),
                                SpifaQuantities.factor(fit, 0, true),
                                SpifaQuantities.item(fit, 0)))
                .predict(Targets.of(List.of(PLACES.get(0))));
        double sd = Math.hypot(NOISE_SD, CLUSTER_SD);
        assertThat((double) predicted[0][Surface.MEAN.index()][0]).isCloseTo(FIELD[0], within(1e-3));
        assertThat((double) predicted[0][Surface.SD.index()][0]).isCloseTo(0, within(1e-2));
        assertThat((double) predicted[1][Surface.SD.index()][0]).isCloseTo(sd, within(1e-3));
        assertThat((double) predicted[2][Surface.MEAN.index()][0]).isCloseTo(yes(FIELD[0], sd), within(1e-3));
    }

    @Test
    void aHouseholdsLikelihoodIsGivenItsClustersEffectUnlessItIsAlone() {
        double[][] pointwise = Pointwise.of(fit(), 1, Monitor.SILENT);
        assertThat(Math.exp(pointwise[1][0])).isCloseTo(yes(FIELD[1] + EFFECTS[0], NOISE_SD), within(0.01));
        assertThat(Math.exp(pointwise[2][0])).isCloseTo(yes(FIELD[2], Math.hypot(NOISE_SD, CLUSTER_SD)), within(0.01));
    }

    @Test
    void aHouseholdOutsideTheFitTakesItsClustersEffect() {
        SpifaFit fit = fit();
        Scores unanswered =
                UnansweredScores.of(fit, new Targets(List.of(PLACES.get(2)), List.of(new double[0])), new int[] {1});
        assertThat(unanswered.mean()[0][0]).isCloseTo(FIELD[2] + EFFECTS[1], within(1e-3));
        assertThat(unanswered.sd()[0][0]).isCloseTo(NOISE_SD, within(1e-3));

        // With no answers the posterior is the prior.
        Survey blank = fit.survey().withAnswers(new float[][] {{Float.NaN}, {Float.NaN}});
        double[][] known = UnlocatedScores.inCluster(fit, 1).score(blank, 0, new SplittableRandom(1));
        assertThat(known[0][0]).isCloseTo(FIELD[2] + EFFECTS[1], within(0.01));
        assertThat(known[1][0]).isCloseTo(NOISE_SD, within(0.02));
        double[][] unknown = UnlocatedScores.anywhere(fit).score(blank, 0, new SplittableRandom(1));
        assertThat(unknown[0][0]).isCloseTo(0.1, within(0.01));
        assertThat(unknown[1][0]).isCloseTo(Math.sqrt(0.09 + 0.36 + 0.25), within(0.02));
    }

    @Test
    void theSharesOfTheVarianceAreThoseOfTheSds() {
        assertThat(Arrays.stream(SpifaFit.VariancePart.values())
                        .mapToDouble(part -> fit().varianceShares(0, part)[0])
                        .toArray())
                .containsExactly(new double[] {0.64 / 1.25, 0.25 / 1.25, 0.36 / 1.25, 0}, within(1e-12));
    }

    @Test
    void foldsKeepTheClustersOfEveryFitWhole() {
        List<Position> positions = Layouts.uniform(120, 1000, 1);
        Clusters pairs =
                Clusters.of("a", IntStream.range(0, 120).mapToObj(i -> i / 2).toList());
        Clusters triples =
                Clusters.of("b", IntStream.range(0, 120).mapToObj(i -> i / 3).toList());
        assertThat(BlockValidation.wholeClusters(positions, List.of())).isEqualTo(positions);
        List<Position> moved = BlockValidation.wholeClusters(positions, List.of(pairs, triples));
        assertThat(Set.copyOf(moved)).hasSize(20);
        int[] folds = BlockValidation.folds(moved, 3);
        assertThat(folds).containsOnly(0, 1, 2);
        IntStream.range(0, 120).forEach(i -> assertThat(folds[i]).isEqualTo(folds[i - i % 6]));
    }
}
