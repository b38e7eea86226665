package org.latentmap.internal.sampler;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Vectors;

/**
 * Hamiltonian Monte Carlo with a diagonal metric and a trajectory of random length (Neal 2011, "MCMC using Hamiltonian
 * dynamics"). The step size and the metric are learnt during warm-up and fixed afterwards.
 */
public final class Hamiltonian {
    private static final int MAX_STEPS = 128;
    private static final int MAX_ROUGH_STEPS = 5;

    /** McLachlan's (1995) two-stage step, as BlackJAX documents it, whose energy error is far below that of two leapfrog steps. */
    private static final double OUTER_KICK = 0.1932;

    /** An energy error this large means that the integrator has left the trajectory altogether. */
    private static final double DIVERGENCE = 1000;

    private final Target target;
    private final int warmup;
    private final DoubleSupplier meanTime;
    private final double errorTolerance;
    private final StepSize stepSize = new StepSize();
    private final Metric metric;
    private final double[] proposal;
    private final double[] momentum;
    private final double[] gradient;
    private int iteration;
    private int divergences;

    /**
     * The mean integration time of a trajectory is in units of the coordinates' scales. For a standard normal target, a
     * time of pi / 2 gives an independent draw.
     */
    public Hamiltonian(Target target, int warmup, double meanTime) {
        this(target, warmup, () -> meanTime, 1);
    }

    /**
     * @param meanTime may change only in warm-up
     * @param errorTolerance what the energy error is divided by before a trajectory is accepted. At 1 the sampler is exact.
     *     Above 1, its steps grow longer and fewer, and the draws are only approximate.
     */
    public Hamiltonian(Target target, int warmup, DoubleSupplier meanTime, double errorTolerance) {
        this.errorTolerance = errorTolerance;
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
        if (adapting && metric.learn(iteration, position, gradient, target)) {
            stepSize.restart();
        }
        for (int i = 0; i < momentum.length; i++) {
            momentum[i] = random.nextGaussian();
        }
        start -= 0.5 * Vectors.dot(momentum, momentum);

        // Varying the step too lets a chain out of a region that is stiffer than those seen in warm-up.
        double step = (adapting ? stepSize.current() : stepSize.settled()) * random.nextDouble(0.6, 1.2);
        int steps = (int) Math.min(
                errorTolerance > 1 ? MAX_ROUGH_STEPS : MAX_STEPS,
                Math.ceil(meanTime.getAsDouble() * random.nextDouble(0.5, 1.5) / step));

        System.arraycopy(position, 0, proposal, 0, position.length);
        double error = (start - (integrate(step, steps) - 0.5 * Vectors.dot(momentum, momentum))) / errorTolerance;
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

    /** Moves the proposal and the momentum along the trajectory, and returns the log density at its end. */
    private double integrate(double step, int steps) {
        kickAndDrift(OUTER_KICK * step, step / 2);
        for (int stage = 1; stage < 2 * steps; stage++) {
            if (!target.gradient(proposal, gradient)) {
                return Double.NEGATIVE_INFINITY;
            }
            kickAndDrift(step * (stage % 2 == 0 ? 2 * OUTER_KICK : 1 - 2 * OUTER_KICK), step / 2);
        }
        double logDensity = target.logDensity(proposal, gradient);
        kickAndDrift(OUTER_KICK * step, 0);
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

    /** Whether the scales will be learnt again. */
    public boolean willLearnMetric() {
        return iteration < warmup && metric.learnsAfter(iteration);
    }

    /** Whether the scales were learnt in the last iteration, so that now is the time to change the coordinates. */
    public boolean startsWindow() {
        return metric.isFresh();
    }

    /** The number of trajectories after warm-up whose energy error was huge or not finite. */
    public int divergences() {
        return divergences;
    }

    public void persist(StateCodec codec) {
        iteration = codec.count(iteration);
        divergences = codec.count(divergences);
        stepSize.persist(codec);
        metric.persist(codec);
    }
}
