package org.latentmap.internal.numeric;

/**
 * Sums the logarithms of many positive numbers by multiplying them, and takes a logarithm only when the product nears
 * overflow or underflow. Each number must lie between 1e-100 and 1e100.
 */
public final class LogProduct {
    private double log;
    private double product = 1;

    public void times(double value) {
        product *= value;
        if (product < 1e-200 || product > 1e200) {
            log += Math.log(product);
            product = 1;
        }
    }

    public double log() {
        return log + Math.log(product);
    }
}
