package org.latentmap.internal.items;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.items.SimulatedItems.Curve;
import org.latentmap.internal.items.SimulatedItems.Prior;
import org.latentmap.internal.items.SimulatedItems.Rows;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.sampler.Checkpoints;

/** Calibrates each path that the sampler of located items can take. */
class ItemsCalibrationTest {
    enum SamplerPath {
        BINARY(2, true, Prior.GAUSSIAN, Curve.RASCH, Rows.FEW),
        MANY_ANSWERS(2, true, Prior.GAUSSIAN, Curve.RASCH, Rows.MANY),
        VECCHIA(2, true, Prior.VECCHIA, Curve.RASCH, Rows.PLAIN),
        OTHER_KERNELS(2, true, Prior.OTHER_KERNELS, Curve.GUESSING, Rows.PLAIN),
        FOUR_ORDERED(4, true, Prior.GAUSSIAN, Curve.DISCRIMINATION, Rows.FEW),
        FOUR_UNORDERED(4, false, Prior.GAUSSIAN, Curve.RASCH, Rows.FEW),
        ONE_PLUS(2, true, Prior.CAR, Curve.RASCH, Rows.PLAIN),
        TWO_PLUS_MANY_ANSWERS(2, true, Prior.CAR, Curve.DISCRIMINATION, Rows.MANY),
        THREE_PLUS(2, true, Prior.CAR, Curve.GUESSING, Rows.FEW);

        private final int categories;
        private final boolean ordered;
        private final Prior prior;
        private final Curve curve;
        private final Rows rows;

        SamplerPath(int categories, boolean ordered, Prior prior, Curve curve, Rows rows) {
            this.categories = categories;
            this.ordered = ordered;
            this.prior = prior;
            this.curve = curve;
            this.rows = rows;
        }
    }

    @ParameterizedTest
    @EnumSource
    void ranksAreUniform(SamplerPath path) {
        Calibration.check("items " + path, seed -> ranks(path, seed));
    }

    private static Map<String, Integer> ranks(SamplerPath path, int seed) {
        SimulatedItems data = SimulatedItems.of(
                new SimulatedItems.Design(path.categories, path.ordered, path.prior, path.curve, path.rows), seed);
        Supplier<SpatialPrior> priors = () -> path.prior == Prior.VECCHIA
                ? new FieldPrior(data.space(), Kernel.GAUSSIAN, SimulatedItems.NEIGHBOURS)
                : SpatialPrior.of(data.space(), data.model());
        checkThatThePathIsTaken(path, data.answers(), priors.get());
        ItemsFit fit = ItemsFit.fit(
                ItemsLayout.of(data.answers(), data.space(), data.model()),
                priors,
                Calibration.settings(seed, thinning(path)),
                Checkpoints.NONE,
                Monitor.SILENT);
        return Calibration.ranks(data.truth(), Map.of(), fit.sample());
    }

    /** Two sds mix slowly: ability_sd with few binary answers from each person, and car_sd beside free discriminations. */
    private static int thinning(SamplerPath path) {
        return (path.categories == 2 && path.rows == Rows.FEW) || path == SamplerPath.TWO_PLUS_MANY_ANSWERS
                ? Calibration.thinningForSlowMixing(Calibration.THINNING)
                : Calibration.THINNING;
    }

    private static void checkThatThePathIsTaken(SamplerPath path, Answers answers, SpatialPrior prior) {
        boolean many = path.rows == Rows.MANY;
        assertThat(SpatialStep.usesStandIn(path.categories, Tallies.of(answers).size(), SimulatedItems.ITEMS))
                .as("the walk on a stand-in")
                .isEqualTo(many);
        assertThat(answers.size() < ItemsChain.FEW_ANSWERS * answers.persons().size())
                .as("the step that stretches the abilities")
                .isEqualTo(!many);
        if (path.prior != Prior.CAR) {
            Conditionals conditionals = prior.at(new double[4]);
            assertThat(conditionals.given()[conditionals.order()[SimulatedItems.ITEMS - 1]])
                    .as("the items on which the last one depends")
                    .hasSize(path.prior == Prior.VECCHIA ? SimulatedItems.NEIGHBOURS : SimulatedItems.ITEMS - 1);
        }
    }
}
