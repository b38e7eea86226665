package org.latentmap.internal.simulation;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/**
 * Draws answers from the spatial item factor model with exact fields. It shares no code with the sampler, so that tests
 * of one against the other mean something.
 *
 * @param loadings by item, then factor
 * @param fieldSd per factor; 0 for no field
 * @param correlation of the household noise, whose sds are 1
 */
public record SurveySimulator(
        double[] easiness, double[][] loadings, double[] fieldSd, double[] rangeMetres, double[][] correlation) {

    /**
     * One simulated survey and the truth behind it.
     *
     * @param field by factor, then place: the spatial part
     * @param scores by factor, then household
     * @param answers by item, then household
     */
    public record Outcome(double[][] field, double[][] scores, boolean[][] answers) {}

    /**
     * Draws one survey.
     *
     * @param places distinct planar points, as x and y in metres
     * @param placeOf each household's index into them
     */
    public Outcome simulate(double[][] places, int[] placeOf, RandomGenerator random) {
        int factors = fieldSd.length;
        double[][] field = new double[factors][];
        for (int k = 0; k < factors; k++) {
            DMatrixRMaj kernel = new DMatrixRMaj(places.length, places.length);
            for (int i = 0; i < places.length; i++) {
                for (int j = 0; j < places.length; j++) {
                    double metres = Math.hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]);
                    kernel.set(i, j, Math.exp(-metres / rangeMetres[k]));
                }
            }
            field[k] = correlatedNormal(kernel, fieldSd[k], random);
        }
        double[][] scores = new double[factors][placeOf.length];
        boolean[][] answers = new boolean[easiness.length][placeOf.length];
        for (int i = 0; i < placeOf.length; i++) {
            double[] noise = correlatedNormal(new DMatrixRMaj(correlation), 1, random);
            for (int k = 0; k < factors; k++) {
                scores[k][i] = field[k][placeOf[i]] + noise[k];
            }
            for (int j = 0; j < easiness.length; j++) {
                double latent = easiness[j] + random.nextGaussian();
                for (int k = 0; k < factors; k++) {
                    latent += loadings[j][k] * scores[k][i];
                }
                answers[j][i] = latent > 0;
            }
        }
        return new Outcome(field, scores, answers);
    }

    private static double[] correlatedNormal(DMatrixRMaj correlation, double sd, RandomGenerator random) {
        int order = correlation.numRows;
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(order, true);
        if (!cholesky.decompose(correlation)) {
            throw new IllegalArgumentException("A correlation matrix is not positive definite; are two places equal?");
        }
        DMatrixRMaj white = new DMatrixRMaj(order, 1);
        Arrays.setAll(white.data, i -> sd * random.nextGaussian());
        return CommonOps_DDRM.mult(cholesky.getT(null), white, null).data;
    }
}
