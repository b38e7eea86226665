package org.latentmap.internal.panel;

import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Preconditioner;
import org.latentmap.internal.sampler.Target;

/**
 * The preconditioned posterior, with shorter steps along its wide axes. The coordinates are logarithms and the like, so an
 * axis that the data leave wide is far from normal. One example is the autocorrelation of a factor that hardly changes: its
 * posterior ends in a cliff, on which a step that suits the narrow axes diverges.
 */
final class CautiousTarget implements Target {
    /** An axis with a larger posterior sd than this takes steps as if it had this one, down to the least multiple. */
    private static final double WIDE = 0.15;

    private static final double MIN_MULTIPLE = 0.4;

    private final Target white;
    private final double[][] axes;

    CautiousTarget(Target posterior, Preconditioner preconditioner) {
        white = preconditioner.applyTo(posterior);
        axes = preconditioner.axes();
    }

    @Override
    public double stepMultiple(int coordinate) {
        double sd = Math.sqrt(Vectors.dot(axes[coordinate], axes[coordinate]));
        return Math.max(MIN_MULTIPLE, Math.min(1, WIDE / sd));
    }

    /** The share of a trajectory's time for which an average axis moves. */
    double meanMultiple() {
        return IntStream.range(0, axes.length).mapToDouble(this::stepMultiple).sum() / axes.length;
    }

    @Override
    public int dimension() {
        return white.dimension();
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
        return white.logDensity(position, gradient);
    }

    @Override
    public boolean gradient(double[] position, double[] gradient) {
        return white.gradient(position, gradient);
    }
}
