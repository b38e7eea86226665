package org.latentmap.internal.panel;

import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.RecordingSampler;
import org.latentmap.internal.sampler.Sample;
import org.latentmap.internal.sampler.SamplerSettings;

/** A fitted panel model. */
public record PanelFit(PanelData data, PanelModel model, Sample sample) {
    /** The draws per chain at which convergence is first judged. */
    private static final int FIRST_CHECK = 500;

    public static PanelFit fit(
            PanelData data, PanelModel model, SamplerSettings settings, Checkpoints checkpoints, Monitor monitor) {
        Pilots pilots = new Pilots(data, model, Pilot.firstPriorLoadings(data, model), Pilots.DEFAULT_COUNT, settings);
        return fit(data, model, pilots, settings, checkpoints, monitor);
    }

    static PanelFit fit(
            PanelData data,
            PanelModel model,
            Pilots pilots,
            SamplerSettings settings,
            Checkpoints checkpoints,
            Monitor monitor) {
        RecordingSampler sampler = new RecordingSampler(
                new PanelLayout(data, model),
                FIRST_CHECK,
                pilots,
                (chain, random) -> new PanelChain(
                        data,
                        model,
                        dispersed(pilots.startOf(chain), random),
                        pilots.jump(),
                        settings.warmup(),
                        random),
                settings);
        return new PanelFit(data, model, sampler.run(checkpoints, monitor));
    }

    /** Each chain starts about two posterior sds away in every direction. */
    private static PanelChain.Start dispersed(PanelChain.Start start, RandomGenerator random) {
        double[] white = start.preconditioner().toWhite(start.position());
        Vectors.addScaled(white, 2, Vectors.gaussian(white.length, random));
        double[] position = new double[white.length];
        start.preconditioner().toPosition(white, position);
        return new PanelChain.Start(position, start.preconditioner(), start.priorLoadings());
    }

    public PanelLayout layout() {
        return new PanelLayout(data, model);
    }
}
