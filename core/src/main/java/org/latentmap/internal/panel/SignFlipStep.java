package org.latentmap.internal.panel;

import java.util.random.RandomGenerator;
import org.latentmap.internal.sampler.Target;

/**
 * A Metropolis jump between the two directions in which a factor with a noisy lead can run. It proposes the negatives of
 * the factor's free loadings. That suits a nearly diagonal Psi; a free one needs {@link MirrorStep}.
 */
final class SignFlipStep {
    private SignFlipStep() {}

    /** Tries one factor at random, and moves the position in place. {@code start} holds the parameters at the position. */
    static void update(Target posterior, PanelParameters start, double[] position, RandomGenerator random) {
        double[] proposal = position.clone();
        for (int coordinate :
                start.freeLoadingCoordinates(random.nextInt(start.model().factors()))) {
            proposal[coordinate] = -proposal[coordinate];
        }
        double[] unused = new double[position.length];
        if (posterior.logDensity(proposal, unused) - posterior.logDensity(position, unused)
                > -random.nextExponential()) {
            System.arraycopy(proposal, 0, position, 0, position.length);
        }
    }
}
