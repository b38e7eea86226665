package org.latentmap.internal.prediction;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.FieldDraw;
import org.latentmap.internal.spifa.SpifaFit;

/** Each field's distribution at new points, which given a draw is normal. Immutable and thread-safe. */
public final class Kriger {
    /**
     * Kriging is done at ranges this far apart on the log scale. A draw takes the weights of the nearest, whose errors
     * cancel over draws, and an sd interpolated between the two around it. docs/validation.md gives the error.
     */
    private static final double NODE_SPACING = 0.4;

    /** Takes one target's means and sds, by field and then kept draw. The arrays are reused. */
    public interface Visitor {
        void visit(int target, double[][] means, double[][] sds);
    }

    private final SpifaFit fit;
    private final double[] medianRanges;

    public Kriger(SpifaFit fit) {
        this.fit = fit;
        medianRanges = IntStream.range(0, fit.fields().size())
                .mapToDouble(fit::medianRangeMetres)
                .toArray();
    }

    /** Visits each target once, in no set order. The same list always gives the same values. */
    public void visit(List<Position> targets, Visitor visitor) {
        if (targets.isEmpty()) {
            return;
        }
        int count = fit.kept().size();
        List<BlockField> fields = IntStream.range(0, medianRanges.length)
                .mapToObj(g -> new BlockField(g, Math.min(targets.size(), Block.MOST_TARGETS)))
                .toList();
        double[][] means = new double[fields.size()][count];
        double[][] sds = new double[fields.size()][count];
        for (Block block : Block.divide(fit.places(), targets)) {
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
            int count = fit.kept().size();
            kernel = fit.model().fields().get(own).spec().kernel();
            means = new float[count][mostTargets];
            sdBelow = new double[count][];
            sdAbove = new double[count][];
            shareBelow = new double[count];
            shareAbove = new double[count];
        }

        void krige(Block block) {
            double spacing = NODE_SPACING * kernel.nodeShare();
            int[] chosen = block.conditioningSet(fit.places(), kernel, medianRanges[own]);
            double[][] metres = Arrays.stream(chosen)
                    .mapToObj(fit.places()::get)
                    .map(place -> block.positions().stream()
                            .mapToDouble(place::metresTo)
                            .toArray())
                    .toArray(double[][]::new);
            Map<Integer, Kriging> nodes = new HashMap<>();
            Function<Integer, Kriging> krige =
                    node -> Kriging.of(kernel, Math.exp(node * spacing), fit.places(), chosen, metres);
            for (int d = 0; d < means.length; d++) {
                FieldDraw draw = fit.fields().get(own).get(d);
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
