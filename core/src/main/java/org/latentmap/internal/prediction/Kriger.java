package org.latentmap.internal.prediction;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Points;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.FieldDraw;
import org.latentmap.internal.spifa.SpifaFit;

/** Each field's distribution at new points, which given a draw is normal. Immutable and thread-safe. */
public final class Kriger implements FieldSource {
    /**
     * Kriging is done at ranges this far apart on the log scale. A draw takes the weights of the nearest, whose errors
     * cancel over draws, and an sd interpolated between the two around it. docs/validation.md gives the error.
     */
    private static final double NODE_SPACING = 0.4;

    private final Places places;
    private final List<Kernel> kernels;
    private final List<List<FieldDraw>> draws;
    private final double[] medianRanges;

    public Kriger(SpifaFit fit) {
        this(
                fit.places(),
                fit.model().fields().stream()
                        .map(field -> field.spec().kernel())
                        .toList(),
                fit.fields());
    }

    /** The kernels and the draws are by field. */
    public Kriger(Places places, List<Kernel> kernels, List<List<FieldDraw>> draws) {
        this.places = places;
        this.kernels = kernels;
        this.draws = draws;
        medianRanges = draws.stream().mapToDouble(FieldDraw::medianRangeMetres).toArray();
    }

    @Override
    public void visit(List<Position> targets, Visitor visitor) {
        if (targets.isEmpty()) {
            return;
        }
        int count = draws.get(0).size();
        List<BlockField> fields = IntStream.range(0, medianRanges.length)
                .mapToObj(g -> new BlockField(g, Math.min(targets.size(), Block.MOST_TARGETS)))
                .toList();
        double[][] means = new double[fields.size()][count];
        double[][] sds = new double[fields.size()][count];
        for (Block block : Block.divide(places, targets)) {
            Workers.stopIfCancelled();
            fields.forEach(field -> field.krige(block));
            for (int t = 0; t < block.targets().length; t++) {
                for (int g = 0; g < fields.size(); g++) {
                    fields.get(g).read(t, means[g], sds[g]);
                }
                visitor.visit(block.targets()[t], means, sds);
            }
        }
    }

    /** One field over one block after another. */
    private final class BlockField {
        private final int own;
        private final Kernel kernel;
        private final float[][] means;
        private final double[][] sdBelow;
        private final double[][] sdAbove;
        private final double[] shareBelow;
        private final double[] shareAbove;

        BlockField(int own, int mostTargets) {
            this.own = own;
            int count = draws.get(own).size();
            kernel = kernels.get(own);
            means = new float[count][mostTargets];
            sdBelow = new double[count][];
            sdAbove = new double[count][];
            shareBelow = new double[count];
            shareAbove = new double[count];
        }

        void krige(Block block) {
            double spacing = NODE_SPACING * kernel.nodeShare();
            int[] chosen = block.conditioningSet(places, kernel, medianRanges[own]);
            Points targets = Points.of(block.positions());
            double[][] metres = Arrays.stream(chosen)
                    .mapToObj(places::get)
                    .map(targets::metresTo)
                    .toArray(double[][]::new);
            Map<Integer, Kriging> nodes = new HashMap<>();
            Function<Integer, Kriging> krige =
                    node -> Kriging.of(kernel, Math.exp(node * spacing), places, chosen, metres);
            for (int d = 0; d < means.length; d++) {
                FieldDraw draw = draws.get(own).get(d);
                double position = Math.log(draw.rangeMetres()) / spacing;
                int node = (int) Math.floor(position);
                Kriging below = nodes.computeIfAbsent(node, krige);
                Kriging above = nodes.computeIfAbsent(node + 1, krige);
                (position - node < 0.5 ? below : above).interpolate(draw.values(), chosen, means[d]);
                sdBelow[d] = below.sd();
                sdAbove[d] = above.sd();
                shareAbove[d] = draw.sd() * (position - node);
                shareBelow[d] = draw.sd() - shareAbove[d];
            }
        }

        void read(int target, double[] mean, double[] sd) {
            for (int d = 0; d < means.length; d++) {
                mean[d] = means[d][target];
                sd[d] = shareBelow[d] * sdBelow[d][target] + shareAbove[d] * sdAbove[d][target];
            }
        }
    }
}
