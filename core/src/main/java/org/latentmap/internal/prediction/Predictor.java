package org.latentmap.internal.prediction;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.FieldDraw;
import org.latentmap.internal.spifa.SpifaFit;

/**
 * The posterior of each spatial factor at new points: given a draw the value is normal, with the kriging mean and
 * variance. Immutable and thread-safe; the same list of targets always gives the same result.
 */
public final class Predictor {
    /**
     * Kriging is done at ranges this far apart on the log scale. A draw takes the weights of the nearest, whose errors
     * cancel over draws, and an sd interpolated between the two around it. docs/validation.md gives the error.
     */
    private static final double NODE_SPACING = 0.4;

    private final SpifaFit fit;
    private final double threshold;
    private final boolean householdNoise;
    private final double[] medianRanges;

    /** With {@code householdNoise} it predicts a new household's score, and else the spatial part alone. */
    public Predictor(SpifaFit fit, double threshold, boolean householdNoise) {
        this.fit = fit;
        this.threshold = threshold;
        this.householdNoise = householdNoise;
        medianRanges = IntStream.range(0, fit.fields().size())
                .mapToDouble(fit::medianRangeMetres)
                .toArray();
    }

    public int factors() {
        return fit.fields().size();
    }

    /** By spatial factor, then {@link Surface#index}, then target. */
    public float[][][] predict(List<Position> targets) {
        float[][][] result = new float[factors()][Surface.COUNT][targets.size()];
        if (targets.isEmpty()) {
            return result;
        }
        float[][] means = new float[fit.fields().get(0).size()][Math.min(targets.size(), Block.MOST_TARGETS)];
        for (Block block : Block.divide(fit.places(), targets)) {
            Workers.stopIfCancelled();
            for (int factor = 0; factor < factors(); factor++) {
                predictBlock(factor, block, means, result[factor]);
            }
        }
        return result;
    }

    /** As {@link #predict(List)}, on several threads. */
    public float[][][] predict(List<Position> targets, int threads, Monitor monitor) {
        int chunk = 4096;
        int chunks = (targets.size() + chunk - 1) / chunk;
        float[][][] result = new float[factors()][Surface.COUNT][targets.size()];
        IntConsumer predictChunk = index -> {
            int from = index * chunk;
            float[][][] part = predict(targets.subList(from, Math.min(targets.size(), from + chunk)));
            for (int factor = 0; factor < part.length; factor++) {
                for (int surface = 0; surface < Surface.COUNT; surface++) {
                    float[] values = part[factor][surface];
                    System.arraycopy(values, 0, result[factor][surface], from, values.length);
                }
            }
        };
        try (Workers workers = new Workers(threads)) {
            workers.run(chunks, predictChunk, done -> monitor.progress("Predicting", (double) done / chunks));
        }
        return result;
    }

    private void predictBlock(int factor, Block block, float[][] means, float[][] into) {
        Kernel kernel =
                requireNonNull(fit.model().spatialFactors().get(factor).field()).kernel();
        int[] chosen = block.conditioningSet(fit.places(), kernel, medianRanges[factor]);
        double[][] metres = Arrays.stream(chosen)
                .mapToObj(fit.places()::get)
                .map(place ->
                        block.positions().stream().mapToDouble(place::metresTo).toArray())
                .toArray(double[][]::new);
        Map<Integer, Kriging> nodes = new HashMap<>();
        Function<Integer, Kriging> krige =
                node -> Kriging.of(kernel, Math.exp(node * NODE_SPACING), fit.places(), chosen, metres);

        List<FieldDraw> draws = fit.fields().get(factor);
        int count = draws.size();
        double[][] sdBelow = new double[count][];
        double[][] sdAbove = new double[count][];
        double[] shareBelow = new double[count];
        double[] shareAbove = new double[count];
        double[] noiseSd = new double[count];
        for (int d = 0; d < count; d++) {
            FieldDraw draw = draws.get(d);
            double position = Math.log(draw.rangeMetres()) / NODE_SPACING;
            int node = (int) Math.floor(position);
            Kriging below = nodes.computeIfAbsent(node, krige);
            Kriging above = nodes.computeIfAbsent(node + 1, krige);
            Kriging nearer = position - node < 0.5 ? below : above;
            nearer.interpolate(draw.values(), chosen, means[d]);
            sdBelow[d] = below.sd();
            sdAbove[d] = above.sd();
            shareAbove[d] = draw.sd() * (position - node);
            shareBelow[d] = draw.sd() - shareAbove[d];
            noiseSd[d] = fit.noiseSd(draw.sd());
        }

        NormalMixture mixture = new NormalMixture(count);
        for (int t = 0; t < block.targets().length; t++) {
            for (int d = 0; d < count; d++) {
                double sd = shareBelow[d] * sdBelow[d][t] + shareAbove[d] * sdAbove[d][t];
                mixture.means[d] = means[d][t];
                mixture.sds[d] = householdNoise ? Math.sqrt(sd * sd + noiseSd[d] * noiseSd[d]) : sd;
            }
            mixture.summarise(threshold, into, block.targets()[t]);
        }
    }
}
