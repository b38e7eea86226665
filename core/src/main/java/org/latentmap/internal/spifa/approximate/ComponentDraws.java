package org.latentmap.internal.spifa.approximate;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.field.FieldPosterior;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.FieldSource;
import org.latentmap.internal.prediction.Kriger;
import org.latentmap.internal.regression.Design;
import org.latentmap.internal.regression.Regression;
import org.latentmap.internal.space.Places;

/** Draws of a {@link Component}'s coefficients and field, in pairs on opposite sides of their mean. */
record ComponentDraws(List<double[]> coefficients, List<FieldDraw> field) {
    static ComponentDraws of(Regression posterior, int count, RandomGenerator random) {
        double[] hyperparameters = posterior.hyperparameters();
        double sd = posterior.hasField() ? Math.exp(hyperparameters[Design.FIELD_SD]) : 0;
        Regression.Terms mean = posterior.mean();
        ComponentDraws draws = new ComponentDraws(new ArrayList<>(), new ArrayList<>());
        while (draws.field.size() < count) {
            Regression.Terms deviation = posterior.deviation(random);
            for (int side = -1; side <= 1; side += 2) {
                draws.coefficients.add(moved(mean.coefficients(), side, deviation.coefficients()));
                draws.field.add(FieldDraw.of(
                        sd, Math.exp(hyperparameters[Design.RANGE]), moved(mean.field(), side, deviation.field()), 1));
            }
        }
        return draws;
    }

    private static double[] moved(double[] mean, int side, double[] deviation) {
        double[] moved = mean.clone();
        Vectors.addScaled(moved, side, deviation);
        return moved;
    }

    /**
     * The components' fields at new points. They are kriged as if all were draws of one field, so that they share the costly
     * choice of places and the solutions at each range.
     */
    static FieldSource kriged(Places places, List<ComponentDraws> components) {
        List<FieldDraw> all =
                components.stream().flatMap(each -> each.field.stream()).toList();
        Kriger kriger = new Kriger(new FieldPosterior(places, List.of(Kernel.EXPONENTIAL), List.of(all)));
        int count = all.size() / components.size();
        return (targets, visitor) -> {
            double[][] means = Matrices.zeros(components.size(), count);
            double[][] sds = Matrices.zeros(components.size(), count);
            kriger.visit(targets, (target, pooledMeans, pooledSds) -> {
                for (int component = 0; component < means.length; component++) {
                    System.arraycopy(pooledMeans[0], component * count, means[component], 0, count);
                    System.arraycopy(pooledSds[0], component * count, sds[component], 0, count);
                }
                visitor.visit(target, means, sds);
            });
        };
    }
}
