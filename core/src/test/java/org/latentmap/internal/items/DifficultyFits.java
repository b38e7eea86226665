package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.sampler.Sample;
import org.latentmap.internal.space.Position;

/** Fits whose draws are set by a test, with no sampler and no answers. The items lie in a plane, in two groups. */
final class DifficultyFits {
    static final double[] GROUP_EFFECTS = {-0.1, 0.5};

    /** A field with a nugget, written apart from the code under test. The length scales are in metres. */
    record Field(Kernel kernel, double sd, double nuggetSd, double lengthX, double lengthY) {
        DMatrixRMaj covariance(List<Position> rows, List<Position> columns) {
            DMatrixRMaj matrix = new DMatrixRMaj(rows.size(), columns.size());
            for (int i = 0; i < rows.size(); i++) {
                for (int j = 0; j < columns.size(); j++) {
                    double dx = (rows.get(i).x() - columns.get(j).x()) / lengthX;
                    double dy = (rows.get(i).y() - columns.get(j).y()) / lengthY;
                    double d = Math.sqrt(dx * dx + dy * dy);
                    matrix.set(
                            i,
                            j,
                            sd * sd * (kernel == Kernel.GAUSSIAN ? Math.exp(-d * d / 2) : kernel.correlation(d, 1)));
                }
            }
            return matrix;
        }

        /** The Cholesky factor of the items' covariance, nugget included. */
        DMatrixRMaj factor(List<Position> items) {
            DMatrixRMaj matrix = covariance(items, items);
            IntStream.range(0, items.size()).forEach(j -> matrix.add(j, j, nuggetSd * nuggetSd));
            Matrices.cholesky(matrix);
            return matrix;
        }

        /** By category, then item. */
        double[][] spatialParts(List<Position> items, int steps, long seed) {
            RandomGenerator random = new SplittableRandom(seed);
            DMatrixRMaj white = DMatrixRMaj.wrap(items.size(), steps, Vectors.gaussian(items.size() * steps, random));
            return Matrices.transposed(Matrices.rows(CommonOps_DDRM.mult(factor(items), white, null)));
        }
    }

    /** One posterior draw. Its spatial parts are by category, then item. */
    record Draw(Field field, double[][] spatialParts) {}

    private DifficultyFits() {}

    /** The mean difficulty of a category. */
    static double mean(int step) {
        return 0.7 * step - 1;
    }

    /** A null kernel makes it a CAR model. */
    static ItemsFit of(List<Position> items, @Nullable Kernel kernel, boolean ordered, List<Draw> draws) {
        int steps = draws.get(0).spatialParts().length;
        Answers answers = new Answers(
                List.of(),
                names(items.size()),
                names(steps + 1),
                ordered,
                new int[0],
                new int[0],
                new int[0],
                List.of(),
                new double[0][]);
        int[] groupOf = IntStream.range(0, items.size()).map(j -> j % 2).toArray();
        ItemsLayout layout = ItemsLayout.of(
                answers, new ItemSpace(items, true), new ItemsModel(kernel, false, false, names(2), groupOf));
        return new ItemsFit(
                layout,
                new Sample(
                        new Draws(List.of(), new double[0][][]),
                        draws.stream().map(draw -> snapshot(layout, draw)).toList(),
                        new RunRecord(0, 0, 0, false, List.of()),
                        0));
    }

    private static float[] snapshot(ItemsLayout layout, Draw draw) {
        ItemsLayout.State state = layout.blank();
        Field field = draw.field();
        double[] spatial = {
            field.sd(), field.nuggetSd(), field.lengthX() / layout.unit(), field.lengthY() / layout.unit()
        };
        Arrays.setAll(state.spatial(), i -> Math.log(spatial[i]));
        Arrays.setAll(state.means(), DifficultyFits::mean);
        Arrays.setAll(state.groupEffects(), group -> GROUP_EFFECTS[group]);
        for (int step = 0; step < state.means().length; step++) {
            double[] part = draw.spatialParts()[step];
            double mean = mean(step);
            Arrays.setAll(state.traits().difficulties()[step], j -> mean + GROUP_EFFECTS[j % 2] + part[j]);
        }
        return Vectors.packed(state.rows().toArray(double[][]::new));
    }

    private static List<String> names(int count) {
        return IntStream.range(0, count).mapToObj(String::valueOf).toList();
    }
}
