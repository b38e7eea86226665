package org.latentmap.internal.survey;

/**
 * {@link ItemResponse#averaged} for a response that has no closed form. The trapezoid rule starts at the mode of the
 * integrand, and walks outwards until the rest is negligible. For so smooth a function it is accurate to about 1e-6.
 *
 * @param slope the derivative of the log density with respect to the mean
 * @param curvature minus its second derivative
 */
record TrapezoidAverage(double logDensity, double slope, double curvature) {
    /** In sds of the normal that has the integrand's curvature at its mode. */
    private static final double SPACING = 0.7;

    /** A skewed integrand has one side that is steeper than its mode suggests. */
    private static final double MAX_SPACING = 0.6;

    private static final double NEGLIGIBLE = 1e-8;
    private static final int MAX_NEWTON_STEPS = 100;

    static TrapezoidAverage of(ItemResponse response, float answer, double mean, double variance) {
        double mode = mean;
        double precision = 1 / variance;
        for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
            precision = response.at(answer, mode).curvature() + 1 / variance;
            double step = (response.slope() - (mode - mean) / variance) / precision;
            mode += Math.max(-response.maxNewtonStep(), Math.min(response.maxNewtonStep(), step));
            if (step * step * precision < 0.01) {
                break;
            }
        }
        double spacing = Math.min(MAX_SPACING, SPACING / Math.sqrt(precision));
        double peak = logIntegrand(response, answer, mode, mean, variance);
        double total = 1;
        double first = 0;
        double second = 0;
        for (int side = -1; side <= 1; side += 2) {
            double weight = 1;
            for (int node = 1; weight > NEGLIGIBLE; node++) {
                double offset = side * node * spacing;
                weight = Math.exp(logIntegrand(response, answer, mode + offset, mean, variance) - peak);
                total += weight;
                first += weight * offset;
                second += weight * offset * offset;
            }
        }
        double shift = first / total;
        return new TrapezoidAverage(
                peak + Math.log(total * spacing / Math.sqrt(2 * Math.PI * variance)),
                (mode + shift - mean) / variance,
                Math.max(0, 1 - (second / total - shift * shift) / variance) / variance);
    }

    private static double logIntegrand(ItemResponse response, float answer, double eta, double mean, double variance) {
        return response.at(answer, eta).logDensity() - (eta - mean) * (eta - mean) / (2 * variance);
    }
}
