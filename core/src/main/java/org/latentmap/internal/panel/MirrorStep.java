package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Target;

/**
 * A Metropolis-Hastings jump between the two directions in which a factor can run, for fresh errors. Only the lead's positive loading tells
 * a factor from its negative. A noisy lead therefore leaves two modes, and a trajectory cannot cross between them.
 *
 * <p>Let w be the factor's scaled loadings, and S = Psi + v w w' the covariance of the noise plus a part of the factor's
 * own. Split w into its regression under S on the loadings that are constrained (those of this and earlier leads, C), and
 * a remainder. The proposal changes the sign of the remainder, and leaves S as it is:
 *
 * <pre>w* = 2 S[, C] S[C, C]⁻¹ w[C] - w,   Psi* = S - v w* w*'.</pre>
 *
 * If the lead is uncorrelated with the other variables, that just negates the free loadings. Otherwise the other mode lies
 * far from their negatives, since a part of w that follows the lead's noise is hardly seen in the data.
 *
 * <p>The map is its own inverse and keeps volumes in (w, Psi), so it is accepted by the ratio of the densities in those
 * coordinates. Psi* is positive definite, because the reflection keeps w' S⁻¹ w.
 */
final class MirrorStep {
    /**
     * v is a random share of the factor's stationary variance, from this to 1. The whole would suit a factor with no
     * memory, which the data see only through S. The course of time shows more of one that lasts, and less then suits it.
     */
    private static final double MIN_SHARE = 0.2;

    private MirrorStep() {}

    /** Tries each factor in turn, and moves the position in place. {@code start} holds the parameters at the position. */
    static void update(Target posterior, PanelParameters start, double[] position, RandomGenerator random) {
        PanelParameters now = start;
        double current = logDensity(posterior, now);
        for (int factor = 0; factor < now.model().factors(); factor++) {
            Optional<PanelParameters> image = mirrored(now, factor, random.nextDouble(MIN_SHARE, 1));
            double proposed = image.map(at -> logDensity(posterior, at)).orElse(Double.NEGATIVE_INFINITY);
            if (proposed - current > -random.nextExponential()) {
                now = image.orElseThrow();
                current = proposed;
                System.arraycopy(now.position(), 0, position, 0, position.length);
            }
        }
    }

    /** The proposal, or nothing if Psi is so nearly singular that rounding defeats it. */
    static Optional<PanelParameters> mirrored(PanelParameters now, int factor, double share) {
        PanelModel model = now.model();
        double variance = share / Autoregression.of(now.partials()[factor]).precisions()[0];
        double[] loadings = Matrices.transposed(now.scaled())[factor];
        DMatrixRMaj covariance = new DMatrixRMaj(now.noiseCovariance());
        Matrices.addOuter(covariance, variance, loadings);

        int[] leads = model.leads().stream().limit(factor + 1).mapToInt(k -> k).toArray();
        DMatrixRMaj ofLeads = CommonOps_DDRM.extract(covariance, leads, leads.length, leads, leads.length, null);
        if (!factorise(ofLeads)) {
            return Optional.empty();
        }
        double[] weights = Matrices.solved(ofLeads, Vectors.select(loadings, leads));
        double[][] rows = Matrices.rows(covariance);
        double[][] scaled = Arrays.stream(now.scaled()).map(double[]::clone).toArray(double[][]::new);
        for (int k = 0; k < scaled.length; k++) {
            if (model.isFree(k, factor)) {
                scaled[k][factor] = 2 * Vectors.dot(Vectors.select(rows[k], leads), weights) - loadings[k];
            }
        }

        Matrices.addOuter(covariance, -variance, Matrices.transposed(scaled)[factor]);
        DMatrixRMaj root = covariance.createLike();
        return CommonOps_DDRM.invert(covariance, root) && factorise(root)
                ? Optional.of(new PanelParameters(model, scaled, Matrices.rows(root), now.partials(), now.errorRho()))
                : Optional.empty();
    }

    /** Overwrites the matrix with its lower Cholesky factor, and returns false if it has none. */
    private static boolean factorise(DMatrixRMaj matrix) {
        return new CholeskyDecompositionInner_DDRM(true).decompose(matrix);
    }

    /** With respect to the entries of Psi, where the posterior's own is with respect to the coordinates of its root. */
    private static double logDensity(Target posterior, PanelParameters at) {
        return posterior.logDensity(at.position(), new double[posterior.dimension()]) - logJacobian(at);
    }

    /**
     * Of the map from the root's coordinates to Psi, up to a constant. With K variables, the k-th entry of the root's
     * diagonal (from 0) has the power K - k + 1 on the way to Psi⁻¹, and -2 (K + 1) in the inversion.
     */
    static double logJacobian(PanelParameters at) {
        int count = at.root().length;
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum -= (count + k + 1) * Math.log(at.root()[k][k]);
        }
        return sum;
    }
}
