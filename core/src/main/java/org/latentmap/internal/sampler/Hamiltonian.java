package org.latentmap.internal.sampler;

import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Vectors;

/**
 * Hamiltonian Monte Carlo with a diagonal metric and a trajectory of random length (Neal 2011, "MCMC using Hamiltonian
 * dynamics"). The step size and the metric are learnt during warm-up and fixed afterwards.
 */
public final class Hamiltonian {
    /**
     * The mean integration time. A well-scaled coordinate needs pi / 2, but the slowest are correlated with many others
     * and need more. Effective draws per second were level from 3.5 to 5 on six surveys, and up to half as many at 2.
     */
    private static final double MEAN_TIME = 4.5;

    private static final int MOST_STEPS = 256;

    /** An energy error this large means that the integrator has left the trajectory altogether. */
    private static final double DIVERGENCE = 1000;

    private final Target target;
    private final int warmup;
    private final double meanTime;
    private final StepSize stepSize = new StepSize();
    private final Metric metric;
    private final double[] proposal;
    private final double[] momentum;
    private final double[] gradient;
    private int iteration;
    private int divergences;

    public Hamiltonian(Target target, int warmup) {
        this(target, warmup, MEAN_TIME);
    }

    public Hamiltonian(Target target, int warmup, double meanTime) {
        this.meanTime = meanTime;
        this.target = target;
        this.warmup = warmup;
        metric = new Metric(target.dimension(), warmup);
        proposal = new double[target.dimension()];
        momentum = new double[target.dimension()];
        gradient = new double[target.dimension()];
    }

    /** Moves {@code position} in place. */
    public void transition(double[] position, RandomGenerator random) {
        double start = target.logDensity(position, gradient);
        boolean adapting = iteration < warmup;
        if (adapting && metric.learn(iteration, position, gradient)) {
            stepSize.restart();
        }
        for (int i = 0; i < momentum.length; i++) {
            momentum[i] = random.nextGaussian();
        }
        start -= 0.5 * Vectors.dot(momentum, momentum);

        // Varying the step too lets a chain out of a region that is stiffer than those seen in warm-up.
        double step = (adapting ? stepSize.current() : stepSize.settled()) * random.nextDouble(0.6, 1.2);
        int steps = (int) Math.min(MOST_STEPS, Math.ceil(meanTime * random.nextDouble(0.5, 1.5) / step));

        System.arraycopy(position, 0, proposal, 0, position.length);
        double error = start - (integrate(step, steps) - 0.5 * Vectors.dot(momentum, momentum));
        double acceptance = Double.isFinite(error) ? Math.min(1, Math.exp(-error)) : 0;
        if (random.nextDouble() < acceptance) {
            System.arraycopy(proposal, 0, position, 0, position.length);
        }
        if (adapting) {
            stepSize.learn(acceptance);
        } else if (!(error < DIVERGENCE)) {
            divergences++;
        }
        iteration++;
    }

    /** Leapfrog steps on the proposal and the momentum. Returns the log density at the end. */
    private double integrate(double step, int steps) {
        kickAndDrift(step / 2, step);
        for (int taken = 1; taken < steps; taken++) {
            if (!target.gradient(proposal, gradient)) {
                return Double.NEGATIVE_INFINITY;
            }
            kickAndDrift(step, step);
        }
        double logDensity = target.logDensity(proposal, gradient);
        kickAndDrift(step / 2, 0);
        return logDensity;
    }

    private void kickAndDrift(double kick, double drift) {
        double[] scale = metric.scale();
        for (int i = 0; i < momentum.length; i++) {
            momentum[i] += kick * scale[i] * gradient[i];
            proposal[i] += drift * scale[i] * momentum[i];
        }
    }

    /** Fixes the tuning as it is now, before the planned end of warm-up if need be. */
    public void endWarmup() {
        iteration = Math.max(iteration, warmup);
    }

    /** How many trajectories after warm-up blew up. */
    public int divergences() {
        return divergences;
    }
}
