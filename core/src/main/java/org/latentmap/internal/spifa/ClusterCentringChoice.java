package org.latentmap.internal.spifa;

import java.util.stream.Stream;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;

/**
 * Learns in warm-up the constants of one factor's {@link ClusterCentring}: a quadratic approximation to each cluster's log
 * likelihood, about the posterior mean of its level.
 */
final class ClusterCentringChoice {
    private final Structure structure;
    private final int factor;

    // In units of the factor's sd, by cluster: its effect plus its rest, and the likelihood's slope in that.
    private final RunningMoments levels;
    private final RunningMoments slopes;

    private final RunningMoments easiness;

    ClusterCentringChoice(Structure structure, int factor) {
        this.structure = structure;
        this.factor = factor;
        levels = new RunningMoments(structure.clusterSizes.length);
        slopes = new RunningMoments(structure.clusterSizes.length);
        easiness = new RunningMoments(structure.items);
    }

    /** The likelihood is that at the state. */
    void learn(State state, Likelihood likelihood) {
        double factorSd = state.factorSd(factor);
        double[] level = state.clusterRests(factor);
        Vectors.addScaled(level, 1, state.clusterEffects[factor]);
        Vectors.scale(level, 1 / factorSd);
        levels.add(level);
        // Averaged over the household noise, this is the slope of the likelihood with that noise integrated out.
        double[] slope = structure.clusterSums(likelihood.scoreGradient[factor]);
        Vectors.scale(slope, factorSd);
        slopes.add(slope);
        easiness.add(state.easiness);
    }

    /** @param information by household: what its answers say of the factor's local mean, in the state's units */
    void apply(State state, double[] information, ClusterCentring centring) {
        double factorSd = state.factorSd(factor);
        // The origin is the least-squares shift of the factor that would stand in for the easiness. The 1 keeps the
        // weights small if the loadings are.
        double squares = 1;
        for (int l : structure.loadingsOf[factor]) {
            squares += Math.pow(state.loadings[l] * factorSd, 2);
        }
        double origin = 0;
        for (int l : structure.loadingsOf[factor]) {
            int item = structure.loadings[l].item();
            centring.originWeights[item] = state.loadings[l] * factorSd / squares;
            origin += centring.originWeights[item] * easiness.mean(item);
        }
        double[] sums = structure.clusterSums(information);
        for (int c = 0; c < sums.length; c++) {
            centring.precisions[c] = sums[c] * factorSd * factorSd;
            centring.slopesAtZero[c] = slopes.mean(c) + centring.precisions[c] * (levels.mean(c) + origin);
        }
    }

    void persist(StateCodec codec) {
        Stream.of(levels, slopes, easiness).forEach(moments -> moments.persist(codec::doubles));
    }
}
