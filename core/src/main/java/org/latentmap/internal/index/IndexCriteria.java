package org.latentmap.internal.index;

import java.util.Arrays;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.sampler.Sample;

/**
 * The criteria of the paper's Table 2, over the observed cells of the standardised indicators. Lower is better.
 *
 * @param epd Gelfand and Ghosh's loss: the sum of squared errors plus that of the predictive variances
 * @param crps a mean, of the normal with each cell's predictive mean and variance
 */
public record IndexCriteria(Dic dic, double epd, double crps, double mse, double mae, long cells) {
    public static IndexCriteria of(IndexFit fit) {
        IndexLayout at = fit.layout();
        Sample sample = fit.sample().thinned(1000);
        double deviance = 0;
        double atMean = 0;
        double variances = 0;
        double crps = 0;
        double squares = 0;
        double absolutes = 0;
        long cells = 0;
        double[] errors = new double[sample.kept().size()];
        for (int k = 0; k < at.indicators(); k++) {
            Workers.stopIfCancelled();
            double[] intercepts = sample.column(at.intercept(k));
            double[] loadings = sample.column(at.loading(k));
            double[] sds = sample.column(at.residualSd(k));
            double meanLog = Vectors.mean(Arrays.stream(sds).map(Math::log).toArray());
            double meanSd = Vectors.mean(sds);
            double noise = Vectors.dot(sds, sds) / sds.length;
            for (int tract = 0; tract < fit.data().tracts(); tract++) {
                double value = fit.data().values()[k][tract];
                if (Double.isNaN(value)) {
                    continue;
                }
                for (int d = 0; d < errors.length; d++) {
                    errors[d] =
                            value - intercepts[d] - loadings[d] * sample.kept().get(d)[at.index(tract)];
                    deviance += Math.pow(errors[d] / sds[d], 2) / errors.length;
                }
                double error = Vectors.mean(errors);
                double variance = Vectors.variance(errors) + noise;
                deviance += 2 * meanLog;
                atMean += 2 * Math.log(meanSd) + Math.pow(error / meanSd, 2);
                variances += variance;
                crps += crps(error, Math.sqrt(variance));
                squares += error * error;
                absolutes += Math.abs(error);
                cells++;
            }
        }
        double count = (double) cells;
        return new IndexCriteria(
                new Dic(deviance + count * Math.log(2 * Math.PI), deviance - atMean),
                squares + variances,
                crps / count,
                squares / count,
                absolutes / count,
                cells);
    }

    /** Gneiting and Raftery (2007), JASA 102:359, section 4.2. */
    private static double crps(double error, double sd) {
        double z = error / sd;
        return sd * (z * (2 * StandardNormal.cdf(z) - 1) + 2 * StandardNormal.density(z) - 1 / Math.sqrt(Math.PI));
    }
}
