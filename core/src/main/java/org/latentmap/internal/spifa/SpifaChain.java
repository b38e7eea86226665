package org.latentmap.internal.spifa;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.sampler.Chain;
import org.latentmap.internal.sampler.Hamiltonian;

/** One chain: a Hamiltonian trajectory over everything, then the {@link GibbsStep}s. */
final class SpifaChain implements Chain {
    private final RandomGenerator random;
    private final State state;
    private final Posterior posterior;
    private final Hamiltonian hamiltonian;
    private final double[] position;
    private final List<GibbsStep> steps;
    private final List<double[]> warmupLoadings = new ArrayList<>();
    private @Nullable Recorder recorder;

    SpifaChain(StartingPoint start, int warmup, RandomGenerator random) {
        this.random = random;
        state = start.draw(random);
        posterior = new Posterior(state.structure);
        hamiltonian = new Hamiltonian(posterior, warmup);
        position = new double[posterior.dimension()];
        steps = steps(state.structure);
        warmupLoadings.add(state.loadings.clone());
    }

    static List<GibbsStep> steps(Structure structure) {
        List<GibbsStep> steps = new ArrayList<>();
        for (int g = 0; g < structure.spatial.length; g++) {
            steps.add(new CentredFieldStep(structure, g));
            steps.add(new ShareStep(g));
            steps.add(new LevelStep(structure, g));
        }
        for (int k = 0; k < structure.factors; k++) {
            if (Arrays.stream(structure.loadingsOf[k]).noneMatch(l -> structure.loadings[l].isFixed())) {
                steps.add(new ScaleStep(k));
            }
            if (!structure.isDirected(k)) {
                steps.add(new MirrorStep(k));
            }
        }
        steps.add(new RegressionStep());
        steps.add(new CorrelationStep());
        return steps;
    }

    @Override
    public void warmUp() {
        advance();
        warmupLoadings.add(state.loadings.clone());
    }

    /** The free loadings in the second half of warm-up. */
    List<double[]> settledLoadings() {
        return warmupLoadings.subList(warmupLoadings.size() / 2, warmupLoadings.size());
    }

    void endWarmup(Recorder into) {
        hamiltonian.endWarmup();
        recorder = into;
    }

    @Override
    public double[] draw() {
        advance();
        return requireNonNull(recorder, "Warm-up has not ended.").record(state, posterior::deviance);
    }

    int divergences() {
        return hamiltonian.divergences();
    }

    private void advance() {
        posterior.encode(state, position);
        hamiltonian.transition(position, random);
        posterior.decode(position, state);
        for (GibbsStep step : steps) {
            step.update(state, random);
        }
    }
}
