package org.latentmap.internal.spifa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

class SpifaTest {
    private static final Survey SURVEY = Surveys.oneFactor(60, -0.8, -0.9, 1.8, -0.7, 1.6);

    @Test
    @Tag("long")
    void oneSeedGivesTheSameDrawsAtAnyThreadCount() {
        SpifaFit one = fit(model(null, Map.of(), true), untilConverged(1, 1));
        SpifaFit three = fit(model(null, Map.of(), true), untilConverged(1, 3));
        assertThat(one.verdict(one.draws().summarise()).converged()).isTrue();
        assertThat(three.draws().values()).isEqualTo(one.draws().values());
        assertThat(three.scores().mean()).isEqualTo(one.scores().mean());
        assertThat(three.fields().get(0).get(999).values())
                .isEqualTo(one.fields().get(0).get(999).values());
        assertThat(one.draws().values()[0][0]).isNotEqualTo(one.draws().values()[0][1]);
    }

    @Test
    void factorFollowsMostItemsUnlessAnchoredOrGivenAPrior() {
        assertThat(meanLoading(model(null, Map.of(), true), "q1")).isGreaterThan(0.3);
        assertThat(meanLoading(model("q3", Map.of(), true), "q1")).isLessThan(-0.3);
        assertThat(meanLoading(model(null, Map.of("loading[q3,f]", new NormalPrior(0.1, 1)), true), "q1"))
                .isLessThan(-0.3);
    }

    @Test
    void standardizingDividesEachDrawByTheFactorsSd() {
        SpifaFit raw = fit(model(null, Map.of(), false), brief(1));
        SpifaFit unit = fit(model(null, Map.of(), true), brief(1));
        for (int i = 0; i < 50; i++) {
            double sd = raw.draws().of("field_sd[f]")[0][i];
            double total = Math.sqrt(1 + sd * sd);
            assertThat(unit.draws().of("field_sd[f]")[0][i]).isCloseTo(sd / total, within(1e-12));
            assertThat(Math.sqrt(unit.kept().get(i).noise()[0][0])).isCloseTo(1 / total, within(1e-12));
            assertThat(unit.draws().of("loading[q3,f]")[0][i])
                    .isCloseTo(raw.draws().of("loading[q3,f]")[0][i] * total, within(1e-12));
            assertThat((double) unit.fields().get(0).get(i).values()[7])
                    .isCloseTo(raw.fields().get(0).get(i).values()[7] / total, within(1e-6));
        }
    }

    @Test
    void timeLimitLeavesAFewDrawsAndAVerdictAgainstThem() {
        SpifaFit fit = fit(
                model(null, Map.of(), true),
                new SamplerSettings(1, 4, 500, OptionalInt.empty(), 1e-9, 2, Long.MAX_VALUE));
        assertThat(fit.run().timedOut()).isTrue();
        assertThat(fit.draws().iterations()).isBetween(10, 30);
        assertThat(fit.verdict(fit.draws().summarise()).inWords()).contains("did not converge");
    }

    @Test
    void cancellingStopsEveryWorker() throws InterruptedException {
        Monitor cancel = (task, fraction) -> {
            if (task.equals("Sampling")) {
                throw new CancellationException();
            }
        };
        assertThatThrownBy(() -> Spifa.fit(SURVEY, model(null, Map.of(), true), FieldMethod.AUTO, brief(1), cancel))
                .isInstanceOf(CancellationException.class);
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().equals("latentmap-worker")) {
                thread.join(60_000);
                assertThat(thread.isAlive()).isFalse();
            }
        }
    }

    @Test
    @Tag("long")
    void unlocatedHouseholdsScoreMatchesQuadrature() {
        SpifaFit fit = fit(model(null, Map.of(), true), untilConverged(1, 2));
        int[] signs = {1, 0, -1, 1, 1};
        double mean = 0;
        double square = 0;
        int count = fit.kept().size();
        for (int d = 0; d < count; d++) {
            FieldDraw draw = fit.fields().get(0).get(d);
            double[] field =
                    IntStream.range(0, 60).mapToDouble(i -> draw.values()[i]).toArray();
            double sd = Math.sqrt(Vectors.variance(field) + 1 - draw.sd() * draw.sd());
            double[] sums = new double[3];
            for (double z = -6; z < 6; z += 0.1) {
                double theta = Vectors.mean(field) + sd * z;
                double weight = StandardNormal.density(z);
                for (int j = 0; j < 5; j++) {
                    double easiness = fit.kept().get(d).easiness()[j];
                    double loading = fit.kept().get(d).loadings()[j][0];
                    weight *= StandardNormal.cdf(signs[j] * (easiness + loading * theta));
                }
                Vectors.addScaled(sums, weight, new double[] {1, theta, theta * theta});
            }
            mean += sums[1] / sums[0] / count;
            square += sums[2] / sums[0] / count;
        }
        float[][] answers = {{1}, {Float.NaN}, {0}, {1}, {1}};
        double[][] score = UnlocatedScores.anywhere(fit).score(SURVEY.withAnswers(answers), 0, new SplittableRandom(1));
        assertThat(score[0][0]).isCloseTo(mean, within(0.05));
        assertThat(score[1][0]).isCloseTo(Math.sqrt(square - mean * mean), withinPercentage(8));
    }

    private static double meanLoading(ModelSpec model, String item) {
        return Vectors.mean(fit(model, brief(2)).draws().pooled(Variables.loading(item, "f")));
    }

    private static ModelSpec model(String anchor, Map<String, NormalPrior> priors, boolean standardize) {
        return new ModelSpec(
                List.of(new FactorSpec("f", SURVEY.names(), SmallModel.FIELD, anchor)), priors, 1.5, standardize);
    }

    private static SamplerSettings brief(long seed) {
        return new SamplerSettings(seed, 2, 150, OptionalInt.of(100), Double.POSITIVE_INFINITY, 2, Long.MAX_VALUE);
    }

    private static SamplerSettings untilConverged(long seed, int threads) {
        return new SamplerSettings(
                seed, 4, 200, OptionalInt.empty(), Double.POSITIVE_INFINITY, threads, Long.MAX_VALUE);
    }

    private static SpifaFit fit(ModelSpec model, SamplerSettings settings) {
        return Spifa.fit(SURVEY, model, FieldMethod.AUTO, settings, Monitor.SILENT);
    }
}
