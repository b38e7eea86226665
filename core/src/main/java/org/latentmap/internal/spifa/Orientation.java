package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.spifa.model.FactorSpec;

/**
 * Decides which way each factor runs. The likelihood is the same for a factor and its mirror image, so every draw is
 * reported as the image whose loadings point along a common axis: the main axis of the loadings seen in warm-up. That
 * axis favours the anchor item, or else the priors' means, or else most of the loadings.
 */
final class Orientation {
    /** In finding the sign that most loadings have, one much smaller than this counts for little, since its sign is noise. */
    private static final double FULL_VOTE = 0.2;

    private final Structure structure;
    private final double[][] axes;

    /** @param seen the free loadings of some draws, from all chains */
    Orientation(Structure structure, List<double[]> seen) {
        this.structure = structure;
        axes = new double[structure.factors][];
        for (int k = 0; k < structure.factors; k++) {
            int count = structure.loadingsOf[k].length;
            DMatrixRMaj scatter = new DMatrixRMaj(count, count);
            for (double[] loadings : seen) {
                DMatrixRMaj column = DMatrixRMaj.wrap(count, 1, ownOf(loadings, k));
                CommonOps_DDRM.multAddTransB(1.0 / seen.size(), column, column, scatter);
            }
            axes[k] = Matrices.principalAxes(scatter, 1)[0];
            Vectors.scale(axes[k], support(k, axes[k]) < 0 ? -1 : 1);
        }
    }

    /** 1 to report the factor as it stands, and -1 to report its mirror image. */
    double sign(State state, int factor) {
        return !structure.isDirected(factor) && Vectors.dot(axes[factor], ownOf(state.loadings, factor)) < 0 ? -1 : 1;
    }

    private double[] ownOf(double[] loadings, int factor) {
        int[] own = structure.loadingsOf[factor];
        return Arrays.copyOfRange(loadings, own[0], own[0] + own.length);
    }

    private double support(int factor, double[] axis) {
        FactorSpec spec = structure.model.factors().get(factor);
        if (spec.anchor() != null) {
            return axis[spec.items().indexOf(spec.anchor())];
        }
        double byPriors = 0;
        double votes = 0;
        for (int i = 0; i < axis.length; i++) {
            byPriors += axis[i]
                    * structure
                            .loadings[structure.loadingsOf[factor][i]]
                            .prior()
                            .slope(0);
            votes += axis[i] / Math.hypot(axis[i], FULL_VOTE);
        }
        return byPriors != 0 ? byPriors : votes;
    }
}
