package org.latentmap.internal.numeric;

/** The logarithm of a long product of positive numbers, with few calls of the logarithm. Each must lie within 1e±100. */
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
