package org.latentmap.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Hamiltonian;
import org.latentmap.internal.sampler.Preconditioner;
import org.latentmap.internal.sampler.RecordingChain;
import org.latentmap.internal.sampler.StateCodec;

/**
 * One chain of the panel model. It draws the loadings, Psi and the autoregressions in one Hamiltonian trajectory with
 * the factors integrated out; Gibbs steps through the factors would crawl, since a free Psi can mimic them. The missing
 * cells, Phi and the factors follow. Nothing larger than Phi or Psi is ever formed.
 */
final class PanelChain implements RecordingChain {
    /** A pilot's mean integration time. Preconditioning makes the posterior nearly spherical, so a short one serves. */
    private static final double PILOT_TIME = 2.5;

    /**
     * The mean integration time of the chains themselves. With a weak lead the factors can rotate along a curved ridge
     * of the posterior, and short trajectories would follow it only as a random walk.
     */
    private static final double MEAN_TIME = 6;

    /** That for lasting errors, whose factors cannot trade places with a free Psi. */
    private static final double LASTING_TIME = 2.2;

    private final PanelData data;
    private final PanelModel model;
    private final ModeJump jump;
    private final RandomGenerator random;
    private final double[][] priorLoadings;
    private final PanelPosterior posterior;
    private final RegionCovariance regions;
    private final double[][] values;
    private final boolean incomplete;
    private final double[] position;
    private Preconditioner preconditioner;
    private Hamiltonian hamiltonian;

    /** What a chain starts from, and the mean of the loadings' prior. */
    record Start(double[] position, Preconditioner preconditioner, double[][] priorLoadings) {}

    /** A chain that knows of no other modes, as a pilot's does. */
    PanelChain(PanelData data, PanelModel model, Start start, int warmup, RandomGenerator random) {
        this(data, model, start, ModeJump.NONE, warmup, random);
    }

    PanelChain(PanelData data, PanelModel model, Start start, ModeJump jump, int warmup, RandomGenerator random) {
        this.data = data;
        this.model = model;
        this.jump = jump;
        this.random = random;
        priorLoadings = start.priorLoadings();
        posterior = new PanelPosterior(data, model, priorLoadings);
        regions = RegionCovariance.of(data, model);
        values = data.filled();
        incomplete = Arrays.stream(data.values()).anyMatch(row -> Double.isNaN(Vectors.sum(row)));
        position = start.position().clone();
        preconditioner = start.preconditioner();
        if (model.hasLastingErrors()) {
            CautiousTarget target = new CautiousTarget(posterior, preconditioner);
            hamiltonian = new Hamiltonian(target, warmup, LASTING_TIME / target.meanMultiple());
        } else {
            hamiltonian = new Hamiltonian(preconditioner.applyTo(posterior), warmup, MEAN_TIME);
        }
        drawRegions();
    }

    /** Changes to other coordinates, and tunes the step size and metric afresh. Only pilots do this. */
    void precondition(Preconditioner better, int warmup) {
        preconditioner = better;
        hamiltonian = new Hamiltonian(better.applyTo(posterior), warmup, PILOT_TIME);
    }

    void addCurvature(double weight, DMatrixRMaj sum) {
        Preconditioner.addCurvature(posterior, position, weight, sum);
    }

    double[][] priorLoadings() {
        return priorLoadings;
    }

    PanelParameters parameters() {
        return PanelParameters.at(position, model, data.variables().size());
    }

    /** The joint log density of the parameters and the data, up to a constant. */
    @Override
    public double logDensity() {
        return posterior.logDensity(position, new double[position.length]) + regions.logPrior();
    }

    @Override
    public void warmUp() {
        double[] white = preconditioner.toWhite(position);
        // With many regions, Phi's step costs more than several trajectories. Those of lasting errors are dearer.
        int regionsPerTrajectory = model.hasLastingErrors() ? 600 : 300;
        for (int repeat = Math.min(4, data.regions().size() / regionsPerTrajectory); repeat >= 0; repeat--) {
            hamiltonian.transition(white, random);
        }
        preconditioner.toPosition(white, position);
        if (model.hasLastingErrors()) {
            SignFlipStep.update(posterior, parameters(), position, random);
        } else {
            MirrorStep.update(posterior, parameters(), position, random);
        }
        jump.update(posterior, position, random);
        drawRegions();
    }

    @Override
    public double[] draw() {
        hamiltonian.endWarmup();
        warmUp();
        return new PanelLayout(data, model).reported(parameters(), regions);
    }

    @Override
    public int divergences() {
        return hamiltonian.divergences();
    }

    private void drawRegions() {
        Smoother smoother = new Smoother(parameters(), data.times());
        if (incomplete) {
            regions.drawMissing(data, smoother, values, random);
        }
        regions.update(smoother.decorrelated(values), smoother.halfSolved(values), random);
        posterior.observe(regions.observe(values));
    }

    @Override
    public float[] snapshot() {
        PanelParameters now = parameters();
        Smoother smoother = new Smoother(now, data.times());
        int count = model.factors();
        List<double[]> rows = new ArrayList<>(List.of(regions.drawFactors(smoother, values, random)));
        while (rows.size() < (data.times() + model.horizon()) * count) {
            double[] forecast = regions.draw(random);
            double[] coefficients = smoother.processes[rows.size() % count].coefficients()[model.lags()];
            for (int lag = 1; lag <= model.lags(); lag++) {
                Vectors.addScaled(forecast, coefficients[lag - 1], rows.get(rows.size() - lag * count));
            }
            rows.add(forecast);
        }
        IntStream.range(0, rows.size()).forEach(row -> Vectors.scale(rows.get(row), now.innovationSd(row % count)));
        rows.addAll(0, List.of(now.loadings()));
        return Vectors.packed(rows.toArray(double[][]::new));
    }

    @Override
    public void persist(StateCodec codec) {
        codec.doubles(position);
        codec.rows(values);
        hamiltonian.persist(codec);
        regions.persist(codec);
        posterior.observe(regions.observe(values));
    }
}
