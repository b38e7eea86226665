package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.LogPhi;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.Survey;

/**
 * Scores households that gave answers but have no coordinates, and so were not in the fit. In each draw their prior is
 * normal, with the field's mean and variance over the surveyed places. Elliptical slice sampling (Murray, Adams and
 * MacKay 2010) follows the score from draw to draw.
 */
public final class UnlocatedScores {
    private static final int STEPS_PER_DRAW = 4;

    /** One draw, in which theta = mean + root white and item j's predictor is offset[j] + slopes[j]' white. */
    private record Linear(double[] mean, DMatrixRMaj root, double[] offset, double[][] slopes) {}

    private final List<Linear> draws = new ArrayList<>();
    private final int factors;

    /** The fit must have a field. */
    public UnlocatedScores(SpifaFit fit) {
        factors = fit.model().factors().size();
        int count = fit.fields().get(0).size();
        for (int d = 0; d < count; d++) {
            draws.add(linear(fit, d, d / (count / fit.draws().chains())));
        }
    }

    private static Linear linear(SpifaFit fit, int draw, int chain) {
        int iteration = fit.fields().get(0).get(draw).iteration();
        ToDoubleFunction<String> value = variable -> fit.draws().of(variable)[chain][iteration];
        List<FactorSpec> specs = fit.model().factors();
        int m = specs.size();
        double[] mean = new double[m];
        double[] noiseSd = new double[m];
        DMatrixRMaj root = new DMatrixRMaj(m, m);
        for (int k = 0; k < m; k++) {
            int own = fit.model().spatialFactors().indexOf(specs.get(k));
            noiseSd[k] = 1;
            if (own >= 0) {
                FieldDraw field = fit.fields().get(own).get(draw);
                double[] values = new double[field.values().length];
                Arrays.setAll(values, place -> field.values()[place]);
                mean[k] = Vectors.mean(values);
                root.set(k, k, Vectors.variance(values));
                noiseSd[k] = fit.noiseSd(field.sd());
            }
            root.add(k, k, noiseSd[k] * noiseSd[k]);
            for (int l = 0; l < k; l++) {
                String name =
                        Variables.correlation(specs.get(l).name(), specs.get(k).name());
                root.set(k, l, noiseSd[k] * noiseSd[l] * value.applyAsDouble(name));
                root.set(l, k, root.get(k, l));
            }
        }
        Matrices.cholesky(root);

        List<String> items = fit.survey().items();
        double[] offset = new double[items.size()];
        Arrays.setAll(offset, j -> value.applyAsDouble(Variables.easiness(items.get(j))));
        double[][] slopes = new double[items.size()][m];
        for (int k = 0; k < m; k++) {
            for (String item : specs.get(k).items()) {
                double loading =
                        value.applyAsDouble(Variables.loading(item, specs.get(k).name()));
                int j = items.indexOf(item);
                offset[j] += loading * mean[k];
                Vectors.addScaled(slopes[j], loading, rowOf(root, k));
            }
        }
        return new Linear(mean, root, offset, slopes);
    }

    private static double[] rowOf(DMatrixRMaj matrix, int row) {
        return Arrays.copyOfRange(matrix.data, row * matrix.numCols, (row + 1) * matrix.numCols);
    }

    /** The moments of each factor for a household with these answers, one per item. */
    public RunningMoments score(byte[] answers, RandomGenerator random) {
        RunningMoments moments = new RunningMoments(factors);
        double[] white = new double[factors];
        double[] theta = new double[factors];
        for (Linear draw : draws) {
            for (int step = 0; step < STEPS_PER_DRAW; step++) {
                white = slice(draw, answers, white, random);
            }
            for (int k = 0; k < factors; k++) {
                theta[k] = draw.mean()[k] + Vectors.dot(rowOf(draw.root(), k), white);
            }
            moments.add(theta);
        }
        return moments;
    }

    private static double[] slice(Linear draw, byte[] answers, double[] white, RandomGenerator random) {
        double level = logLikelihood(draw, answers, white) - random.nextExponential();
        double[] across = new double[white.length];
        Arrays.setAll(across, k -> random.nextGaussian());
        double angle = random.nextDouble(2 * Math.PI);
        double low = angle - 2 * Math.PI;
        double high = angle;
        while (true) {
            double[] candidate = white.clone();
            Vectors.scale(candidate, Math.cos(angle));
            Vectors.addScaled(candidate, Math.sin(angle), across);
            if (logLikelihood(draw, answers, candidate) >= level) {
                return candidate;
            }
            low = angle < 0 ? angle : low;
            high = angle < 0 ? high : angle;
            angle = random.nextDouble(low, high);
        }
    }

    private static double logLikelihood(Linear draw, byte[] answers, double[] white) {
        double sum = 0;
        for (int j = 0; j < answers.length; j++) {
            if (answers[j] != Survey.MISSING) {
                sum += LogPhi.value(answers[j] * (draw.offset()[j] + Vectors.dot(draw.slopes()[j], white)));
            }
        }
        return sum;
    }
}
