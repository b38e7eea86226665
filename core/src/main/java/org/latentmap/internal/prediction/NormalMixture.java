package org.latentmap.internal.prediction;

import java.util.stream.IntStream;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.simd.Lanes;

/**
 * An equal mixture of normals, one per posterior draw. Averaging their distribution functions, instead of counting
 * sampled values, gives smooth maps from few draws. Serves one thread.
 */
final class NormalMixture {
    /** Linear interpolation in this table of Phi is within 1e-5. */
    private static final int PER_UNIT = 64;

    private static final int HALF = 8 * PER_UNIT;
    private static final double[] PHI = IntStream.rangeClosed(-HALF, HALF + 1)
            .mapToDouble(i -> i == -HALF ? 0 : i >= HALF ? 1 : StandardNormal.cdf((double) i / PER_UNIT))
            .toArray();

    private static final double Z_975 = StandardNormal.quantile(0.975);
    private static final double SMALLEST_SD = 1e-6;

    /** The caller fills these before each {@link #summarise}. */
    final double[] means;

    final double[] sds;

    /** By component: how many entries of the table one unit spans. Only the loop without the Vector API needs it. */
    private final double[] tableSteps;

    /** For the Vector API, by component: its mean less the centre, and the inverse of its sd. */
    private final float[] centred;

    private final float[] scales;
    private final double[] sums = new double[2];
    private double centre;
    private double density;

    NormalMixture(int components) {
        means = new double[components];
        sds = new double[components];
        tableSteps = new double[components];
        centred = new float[Lanes.padded(components)];
        scales = new float[centred.length];
    }

    /** Writes each {@link Surface} to {@code into[surface.index()][at]}. */
    void summarise(Threshold threshold, float[][] into, int at) {
        double mean = Vectors.mean(means);
        double sd = Math.sqrt(
                Math.max(0, (Vectors.dot(means, means) + Vectors.dot(sds, sds)) / means.length - mean * mean));
        prepare(mean);
        into[Surface.MEAN.index()][at] = (float) mean;
        into[Surface.SD.index()][at] = (float) sd;
        into[Surface.EXCEEDANCE.index()][at] = (float) beyond(threshold);
        into[Surface.MEDIAN.index()][at] = (float) quantile(0, mean, sd);
        into[Surface.LOWER.index()][at] = (float) quantile(-Z_975, mean, sd);
        into[Surface.UPPER.index()][at] = (float) quantile(Z_975, mean, sd);
    }

    /** The response's posterior mean. */
    double expected(Quantity.Response response) {
        return response.overDraws(means, sds);
    }

    /** The probability of lying beyond the threshold, with no other surface. */
    double exceedance(Threshold threshold) {
        prepare(Vectors.mean(means));
        return beyond(threshold);
    }

    private double beyond(Threshold threshold) {
        return threshold.below() ? cdf(threshold.value()) : 1 - cdf(threshold.value());
    }

    private void prepare(double mean) {
        if (Lanes.FOUND.isEmpty()) {
            for (int i = 0; i < sds.length; i++) {
                tableSteps[i] = PER_UNIT / (sds[i] + SMALLEST_SD);
            }
            return;
        }
        centre = mean;
        for (int i = 0; i < sds.length; i++) {
            centred[i] = (float) (means[i] - mean);
            scales[i] = 1 / (float) (sds[i] + SMALLEST_SD);
        }
    }

    /** Also leaves the density at x in {@link #density}. */
    private double cdf(double x) {
        if (Lanes.FOUND.isPresent()) {
            Lanes.FOUND.get().normalSums((float) (x - centre), centred, scales, sums);
            density = sums[1] / means.length;
            // Each padding component has a scale of 0, and so adds a half.
            return Math.max(0, Math.min(1, (sums[0] - 0.5 * (centred.length - means.length)) / means.length));
        }
        double sum = 0;
        double slope = 0;
        for (int i = 0; i < means.length; i++) {
            double position = (x - means[i]) * tableSteps[i] + HALF;
            if (position >= 2 * HALF) {
                sum += 1;
            } else if (position > 0) {
                int cell = (int) position;
                double rise = PHI[cell + 1] - PHI[cell];
                sum += PHI[cell] + (position - Math.floor(position)) * rise;
                slope += rise * tableSteps[i];
            }
        }
        density = slope / means.length;
        return sum / means.length;
    }

    /**
     * The quantile whose probability is Phi(z). It solves probit(cdf(x)) = z by Newton's method, since that function of x is
     * nearly linear. At a surveyed place the components have next to no variance, the function has steps, and bisection
     * takes over. By Cantelli's inequality, the 2.5% and 97.5% quantiles of any distribution lie within 7 sds of its mean.
     */
    private double quantile(double z, double mean, double sd) {
        double low = mean - 7 * sd;
        double high = mean + 7 * sd;
        double x = mean + z * sd;
        for (int iteration = 0; high - low > 1e-3 * sd + SMALLEST_SD; iteration++) {
            double probit = StandardNormal.quantile(cdf(x));
            double step = (z - probit) * StandardNormal.density(probit) / density;
            // The error left after a Newton step is of the order of its square.
            if (Math.abs(z - probit) < 0.05 && Math.abs(step) < 0.05 * sd) {
                return x + step;
            }
            low = probit < z ? x : low;
            high = probit < z ? high : x;
            x = iteration < 5 && x + step > low && x + step < high ? x + step : (low + high) / 2;
        }
        return x;
    }
}
