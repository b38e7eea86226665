package org.latentmap.internal.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.numeric.Vectors;

/**
 * The prior that shrinks the hyperparameters of several regressions together. Each regression's are normal around a common
 * centre, and the centre is normal around fixed values. It finds the posterior mode of them all by Newton's method, one step
 * at a time. Serves one thread.
 */
public final class SharedPrior {
    /** No hyperparameter changes by more than a factor of 1.65 in a step, since the evidence is quadratic only nearby. */
    private static final double MAX_STEP = 0.5;

    private final List<LogNormalPrior> centrePriors;
    private final double[] precisions;
    private final double[] centre;
    private final int size;

    /**
     * Starts the centre at the given values.
     *
     * @param spreads by hyperparameter: its sd between the regressions
     */
    public SharedPrior(List<LogNormalPrior> centrePriors, double[] spreads, double[] start) {
        this.centrePriors = List.copyOf(centrePriors);
        precisions = Arrays.stream(spreads).map(spread -> 1 / (spread * spread)).toArray();
        centre = start.clone();
        size = start.length;
    }

    /** Moves the centre, and returns each regression's next hyperparameters. */
    public List<double[]> step(List<Evidence> all) {
        List<DMatrixRMaj> covariances =
                all.stream().map(this::covarianceGivenCentre).toList();
        double[] linear = new double[size];
        Arrays.setAll(linear, k -> centrePriors.get(k).slope(centre[k]));
        for (int index = 0; index < all.size(); index++) {
            double[] mode = mode(all.get(index), covariances.get(index));
            for (int k = 0; k < size; k++) {
                linear[k] += precisions[k] * (mode[k] - centre[k]);
            }
        }
        double[] target = times(centreCovariance(covariances), linear);
        Vectors.addScaled(target, 1, centre);
        System.arraycopy(towards(centre, target), 0, centre, 0, size);
        return IntStream.range(0, all.size())
                .mapToObj(index -> towards(all.get(index).at(), mode(all.get(index), covariances.get(index))))
                .toList();
    }

    /** By regression: the posterior sd of one hyperparameter, by Laplace's method. It includes the centre's uncertainty. */
    public double[] posteriorSds(List<Evidence> all, int hyperparameter) {
        List<DMatrixRMaj> covariances =
                all.stream().map(this::covarianceGivenCentre).toList();
        DMatrixRMaj ofCentre = centreCovariance(covariances);
        return covariances.stream()
                .mapToDouble(covariance -> {
                    double[] slopes = new double[size];
                    Arrays.setAll(slopes, k -> covariance.get(hyperparameter, k) * precisions[k]);
                    return Math.sqrt(covariance.get(hyperparameter, hyperparameter)
                            + Vectors.dot(slopes, times(ofCentre, slopes)));
                })
                .toArray();
    }

    private DMatrixRMaj covarianceGivenCentre(Evidence evidence) {
        DMatrixRMaj matrix = new DMatrixRMaj(evidence.information());
        for (int k = 0; k < size; k++) {
            matrix.add(k, k, precisions[k]);
        }
        CommonOps_DDRM.invert(matrix);
        return matrix;
    }

    /** With each regression's own hyperparameters integrated out. */
    private DMatrixRMaj centreCovariance(List<DMatrixRMaj> covariances) {
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        for (int k = 0; k < size; k++) {
            matrix.add(k, k, Math.pow(centrePriors.get(k).logSd(), -2) + covariances.size() * precisions[k]);
            for (DMatrixRMaj covariance : covariances) {
                for (int l = 0; l < size; l++) {
                    matrix.add(k, l, -precisions[k] * covariance.get(k, l) * precisions[l]);
                }
            }
        }
        CommonOps_DDRM.invert(matrix);
        return matrix;
    }

    /** Of one regression's hyperparameters, given the centre. */
    private double[] mode(Evidence evidence, DMatrixRMaj covariance) {
        double[] slopes = new double[size];
        Arrays.setAll(slopes, k -> evidence.gradient()[k] + precisions[k] * (centre[k] - evidence.at()[k]));
        double[] mode = times(covariance, slopes);
        Vectors.addScaled(mode, 1, evidence.at());
        return mode;
    }

    private double[] towards(double[] from, double[] target) {
        double[] next = new double[size];
        for (int k = 0; k < size; k++) {
            next[k] = from[k] + Math.max(-MAX_STEP, Math.min(MAX_STEP, target[k] - from[k]));
        }
        return next;
    }

    private static double[] times(DMatrixRMaj matrix, double[] vector) {
        return CommonOps_DDRM.mult(matrix, DMatrixRMaj.wrap(vector.length, 1, vector), null).data;
    }
}
