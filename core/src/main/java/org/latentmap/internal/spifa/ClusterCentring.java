package org.latentmap.internal.spifa;

import java.util.Arrays;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;

/**
 * The coordinates of one factor's cluster effects in a trajectory. A cluster's answers fix the sum of its effect u and its
 * rest, which is the mean over its households of the fields and the covariates' effects. They say little of either part.
 *
 * <p>In units of the factor's sd, let t be the effects' sd and r a cluster's rest. With the household noise integrated out,
 * the cluster's log likelihood is about b m - P m² / 2 in its level m = u + r + origin. Given r and t, the white noise
 * e = u / t is then about normal, and the coordinate z is its standardised value:
 *
 * <pre>e = t h² (b - P (r + origin)) + h z,   h² = 1 / (1 + t² P)</pre>
 *
 * <p>So z stays about standard normal whatever the field and t do, and those two move as if the effects had been integrated
 * out. A large cluster is all but centred, and a small one all but non-centred (Papaspiliopoulos, Roberts and Sköld 2007,
 * Statistical Science 22:59). The origin is the level that the items' easiness adds to the factor, which the answers cannot
 * tell from the factor's own. Any P, b and weights leave the posterior as it is. Serves one thread.
 */
final class ClusterCentring {
    /** P by cluster. */
    final double[] precisions;

    /** b by cluster. */
    final double[] slopesAtZero;

    /** By item: the origin is the sum of these times the easiness. */
    final double[] originWeights;

    private final int factor;

    // By cluster, at the last move: r, h, the mean of e, and e.
    private final double[] rests;
    private final double[] shrinks;
    private final double[] means;
    private final double[] white;

    private double sd;
    private double factorSd;

    /** Until its constants have been learnt, it is non-centred. */
    ClusterCentring(Structure structure, int factor) {
        this.factor = factor;
        int clusters = structure.clusterSizes.length;
        precisions = new double[clusters];
        slopesAtZero = new double[clusters];
        originWeights = new double[structure.items];
        rests = new double[clusters];
        shrinks = new double[clusters];
        means = new double[clusters];
        white = new double[clusters];
    }

    /** Takes the state's shared parameters, and each cluster's rest in the state's units, for the calls that follow. */
    void moveTo(State state, double[] clusterRests) {
        sd = Math.exp(state.logClusterSd[factor]);
        factorSd = state.factorSd(factor);
        double perSd = 1 / factorSd;
        double share = sd * perSd;
        double origin = Vectors.dot(originWeights, state.easiness);
        for (int c = 0; c < rests.length; c++) {
            double variance = 1 / (1 + share * share * precisions[c]);
            rests[c] = clusterRests[c] * perSd;
            shrinks[c] = Math.sqrt(variance);
            means[c] = share * variance * (slopesAtZero[c] - precisions[c] * (rests[c] + origin));
        }
    }

    void encode(double[] effects, double[] coordinates) {
        Arrays.setAll(coordinates, c -> (effects[c] / sd - means[c]) / shrinks[c]);
    }

    /** Overwrites the effects with those of the coordinates that start at {@code from}. */
    void decode(double[] coordinates, int from, double[] effects) {
        for (int c = 0; c < white.length; c++) {
            white[c] = means[c] + shrinks[c] * coordinates[from + c];
            effects[c] = sd * white[c];
        }
    }

    /** Of the coordinates last decoded, with the Jacobian. */
    double logPrior() {
        LogProduct jacobian = new LogProduct();
        for (double shrink : shrinks) {
            jacobian.times(shrink);
        }
        return jacobian.log() - 0.5 * Vectors.dot(white, white);
    }

    /**
     * Applies the chain rule to the last {@link #decode}, and adds the gradient of {@link #logPrior}. Call it once the slopes
     * in the easiness and in the factor's sd have been set, since it adds to them.
     *
     * @param slopes in the effects; overwritten with the slopes that the rests gain through them
     * @param gradient overwritten from {@code from} on with the slopes in the coordinates
     */
    void pullBack(double[] slopes, ParameterGradient parameterSlopes, double[] gradient, int from) {
        double perSd = 1 / factorSd;
        double share = sd * perSd;
        double inLogSd = 0;
        double inLogShare = 0;
        double inOrigin = 0;
        double alongRests = 0;
        for (int c = 0; c < white.length; c++) {
            double variance = shrinks[c] * shrinks[c];
            double inWhite = sd * slopes[c] - white[c];
            double inRest = -share * variance * precisions[c] * inWhite;
            gradient[from + c] = shrinks[c] * inWhite;
            inLogSd += sd * slopes[c] * white[c];
            inLogShare += inWhite * (variance * means[c] - (1 - variance) * white[c]) - (1 - variance);
            inOrigin += inRest;
            alongRests += inRest * rests[c];
            slopes[c] = inRest * perSd;
        }
        parameterSlopes.logClusterSd[factor] = inLogSd + inLogShare;
        parameterSlopes.logFactorSd[factor] -= inLogShare + alongRests;
        Vectors.addScaled(parameterSlopes.easiness, inOrigin, originWeights);
    }

    void persist(StateCodec codec) {
        codec.rows(precisions, slopesAtZero, originWeights);
    }
}
