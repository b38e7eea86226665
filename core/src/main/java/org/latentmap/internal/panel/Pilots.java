package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.sampler.Preconditioner;
import org.latentmap.internal.sampler.Preparation;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.sampler.StateCodec;

/** Runs several {@link Pilot}s before the chains. The posterior can have minor modes, so the chains start near the best. */
final class Pilots implements Preparation {
    static final int DEFAULT_COUNT = 4;

    private static final double SHARE_OF_TIME = 0.3;
    private static final double SHARE_OF_PROGRESS = 0.15;

    private final PanelData data;
    private final PanelModel model;
    private final double[][] priorLoadings;
    private final int count;
    private final SamplerSettings settings;
    private PanelChain.Start best;

    Pilots(PanelData data, PanelModel model, double[][] priorLoadings, int count, SamplerSettings settings) {
        this.data = data;
        this.model = model;
        this.priorLoadings = priorLoadings;
        this.count = count;
        this.settings = settings;
        int dimension = PanelParameters.dimension(model, data.variables().size());
        best = new PanelChain.Start(
                new double[dimension], new Preconditioner(Matrices.identity(dimension)), priorLoadings);
    }

    @Override
    public double shareOfProgress() {
        return SHARE_OF_PROGRESS;
    }

    @Override
    public boolean run(Deadline deadline, Workers workers, Monitor monitor) {
        Pilot[] pilots = new Pilot[count];
        workers.run(
                count,
                index -> pilots[index] = Pilot.run(
                        data,
                        model,
                        priorLoadings,
                        deadline.share(SHARE_OF_TIME),
                        settings.randomFor(index).split()),
                done -> monitor.progress("Finding a starting point", (double) done / count));
        best = Collections.max(List.of(pilots), Comparator.comparingDouble(Pilot::logDensity))
                .start();
        return Arrays.stream(pilots).noneMatch(Pilot::cutShort);
    }

    PanelChain.Start best() {
        return best;
    }

    @Override
    public void persist(StateCodec codec) {
        codec.doubles(best.position());
        codec.rows(best.preconditioner().axes());
    }
}
