package org.latentmap.internal.numeric;

import java.util.function.Consumer;
import java.util.stream.Stream;

/** The means and sds of a stream of vectors, by Welford's updates. */
public final class RunningMoments {
    private final double[] mean;
    private final double[] squares;
    private long count;

    public RunningMoments(int dimension) {
        mean = new double[dimension];
        squares = new double[dimension];
    }

    public void add(double[] values) {
        double weight = 1.0 / ++count;
        for (int i = 0; i < mean.length; i++) {
            double deviation = values[i] - mean[i];
            mean[i] += weight * deviation;
            squares[i] += deviation * (values[i] - mean[i]);
        }
    }

    /** Adds all the vectors that another instance has seen, as if they had been added here. */
    public void merge(RunningMoments other) {
        double share = (double) other.count / (count + other.count);
        for (int i = 0; i < mean.length; i++) {
            double gap = other.mean[i] - mean[i];
            mean[i] += share * gap;
            squares[i] += other.squares[i] + gap * gap * share * count;
        }
        count += other.count;
    }

    public long count() {
        return count;
    }

    public double mean(int index) {
        return mean[index];
    }

    public double sd(int index) {
        return Math.sqrt(squares[index] / (count - 1));
    }

    /**
     * Passes the count, the means and the sums of squares to a checkpoint, which either saves each array or overwrites
     * it with saved values.
     */
    public void persist(Consumer<double[]> arrays) {
        double[] seen = {(double) count};
        Stream.of(seen, mean, squares).forEach(arrays);
        count = (long) seen[0];
    }
}
