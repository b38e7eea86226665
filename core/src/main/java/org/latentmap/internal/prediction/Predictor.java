package org.latentmap.internal.prediction;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;

/** Summarises the posterior of some quantities at new points, one point at a time. Given a draw, a quantity is normal, so
 * its posterior is a mixture with one normal for each draw. Immutable and thread-safe. */
public final class Predictor {
    private static final int CHUNK = 4096;

    /**
     * Quantities that are predicted from the same draws.
     *
     * @param design turns a target's row of the design matrix into the row that the quantities' effects multiply
     */
    public record Part(FieldSource source, List<Quantity> quantities, UnaryOperator<double[]> design) {}

    private final List<Part> parts;
    private final Threshold threshold;
    private final List<Quantity> quantities;

    public Predictor(FieldSource source, Threshold threshold, List<Quantity> quantities) {
        this(List.of(new Part(source, List.copyOf(quantities), row -> row)), threshold);
    }

    private Predictor(List<Part> parts, Threshold threshold) {
        this.parts = parts;
        this.threshold = threshold;
        quantities = parts.stream().flatMap(part -> part.quantities().stream()).toList();
    }

    /** Returns a predictor of these quantities and then of the part's. */
    public Predictor followedBy(Part part) {
        return new Predictor(Lists.join(parts, List.of(part)), threshold);
    }

    /** The posterior mean of a quantity's average in the survey. */
    public double surveyAverage(int quantity) {
        return Vectors.mean(quantities.get(quantity).surveyAverages());
    }

    /** By quantity, then {@link Surface#index}, then target. For a quantity with a {@link Quantity.Response}, only the
     * mean is filled in, and it is that of the response. */
    public float[][][] predict(Targets targets) {
        return parts.stream()
                .flatMap(part -> Arrays.stream(predict(part, targets)))
                .toArray(float[][][]::new);
    }

    private float[][][] predict(Part part, Targets targets) {
        List<Quantity> own = part.quantities();
        List<double[]> design = targets.design().stream().map(part.design()).toList();
        float[][][] result = new float[own.size()][Surface.COUNT][targets.size()];
        NormalMixture mixture = new NormalMixture(own.get(0).offsets().length);
        int[][] fields = own.stream().map(Quantity::fields).toArray(int[][]::new);
        part.source().visit(targets.positions(), (target, means, sds) -> {
            for (int q = 0; q < result.length; q++) {
                Quantity quantity = own.get(q);
                combine(quantity, fields[q], means, sds, mixture);
                for (int d = 0; d < mixture.means.length && !design.isEmpty(); d++) {
                    mixture.means[d] += Vectors.dot(quantity.effects()[d], design.get(target));
                }
                if (quantity.response().isPresent()) {
                    result[q][Surface.MEAN.index()][target] =
                            (float) mixture.expected(quantity.response().get());
                } else {
                    mixture.summarise(threshold, result[q], target);
                    if (threshold.fromSurvey()) {
                        Vectors.addScaled(mixture.means, -1, quantity.surveyAverages());
                        result[q][Surface.EXCEEDANCE.index()][target] = (float) mixture.exceedance(threshold);
                    }
                }
            }
        });
        return result;
    }

    private static void combine(Quantity quantity, int[] fields, double[][] means, double[][] sds, NormalMixture into) {
        int count = into.means.length;
        System.arraycopy(quantity.offsets(), 0, into.means, 0, count);
        System.arraycopy(quantity.noiseVariance(), 0, into.sds, 0, count);
        for (int g : fields) {
            double[] weights = quantity.fieldWeights()[g];
            for (int d = 0; d < count; d++) {
                double sd = weights[d] * sds[g][d];
                into.means[d] += weights[d] * means[g][d];
                into.sds[d] += sd * sd;
            }
        }
        for (int d = 0; d < count; d++) {
            into.sds[d] = Math.sqrt(into.sds[d]);
        }
    }

    /** As {@link #predict(Targets)}, on several threads. */
    public float[][][] predict(Targets targets, int threads, Monitor monitor) {
        int chunks = (targets.size() + CHUNK - 1) / CHUNK;
        float[][][] result = new float[quantities.size()][Surface.COUNT][targets.size()];
        IntConsumer predictChunk = index -> {
            int from = index * CHUNK;
            float[][][] part = predict(targets.slice(from, Math.min(targets.size(), from + CHUNK)));
            for (int q = 0; q < part.length; q++) {
                for (int surface = 0; surface < Surface.COUNT; surface++) {
                    System.arraycopy(part[q][surface], 0, result[q][surface], from, part[q][surface].length);
                }
            }
        };
        try (Workers workers = new Workers(threads)) {
            workers.run(chunks, predictChunk, done -> monitor.progress("Predicting", (double) done / chunks));
        }
        return result;
    }
}
