package org.latentmap.internal.diagnostics;

import java.util.Arrays;
import org.latentmap.internal.numeric.Vectors;

/** A series' autocovariances by Fourier transform, because a chain that mixes badly needs every lag. */
final class Autocovariance {
    private Autocovariance() {}

    /** The autocovariance at one lag, averaged over several series of mean 0. */
    static double atLag(double[][] centred, int lag) {
        double sum = 0;
        for (double[] series : centred) {
            for (int i = lag; i < series.length; i++) {
                sum += series[i] * series[i - lag];
            }
        }
        return sum / centred.length / centred[0].length;
    }

    /** The autocovariances at lags 0 to n - 1, each with divisor n. */
    static double[] of(double[] series) {
        int length = series.length;
        int padded = Integer.highestOneBit(2 * length - 1) * 2;
        double[] centred = series.clone();
        Vectors.shift(centred, -Vectors.mean(series));
        double[] real = Arrays.copyOf(centred, padded);
        double[] imaginary = new double[padded];
        transform(real, imaginary);
        for (int i = 0; i < padded; i++) {
            real[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
            imaginary[i] = 0;
        }
        // The power spectrum is real and even, so the forward transform also inverts it.
        transform(real, imaginary);
        double[] covariances = Arrays.copyOf(real, length);
        Vectors.scale(covariances, 1.0 / padded / length);
        return covariances;
    }

    /** Radix-2 Cooley-Tukey, in place. */
    private static void transform(double[] real, double[] imaginary) {
        int size = real.length;
        int shift = Integer.numberOfLeadingZeros(size) + 1;
        double[] oldReal = real.clone();
        double[] oldImaginary = imaginary.clone();
        for (int i = 0; i < size; i++) {
            real[i] = oldReal[Integer.reverse(i) >>> shift];
            imaginary[i] = oldImaginary[Integer.reverse(i) >>> shift];
        }
        for (int half = 1; half < size; half *= 2) {
            double stepCos = Math.cos(Math.PI / half);
            double stepSin = -Math.sin(Math.PI / half);
            double cos = 1;
            double sin = 0;
            for (int offset = 0; offset < half; offset++) {
                for (int i = offset; i < size; i += 2 * half) {
                    double re = cos * real[i + half] - sin * imaginary[i + half];
                    double im = cos * imaginary[i + half] + sin * real[i + half];
                    real[i + half] = real[i] - re;
                    imaginary[i + half] = imaginary[i] - im;
                    real[i] += re;
                    imaginary[i] += im;
                }
                double nextCos = cos * stepCos - sin * stepSin;
                sin = cos * stepSin + sin * stepCos;
                cos = nextCos;
            }
        }
    }
}
