package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.List;
import org.latentmap.internal.sampler.Sampler;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.sampler.StateCodec;

/** Makes the chains of one fit. When warm-up ends, it gives each a {@link Recorder}, all with one {@link Orientation}. */
final class SpifaSampler implements Sampler<SpifaChain> {
    /** Below this many answers, draws are so cheap that a fit takes more than convergence alone would need. */
    private static final long SMALL_SURVEY = 20_000;

    private final Structure structure;
    private final SamplerSettings settings;
    private final boolean preview;
    private final int keptDraws;
    private final StartingPoint startingPoint;
    private final List<Recorder> recorders = new ArrayList<>();

    /** The recorders keep {@code keptDraws} whole draws between them. */
    SpifaSampler(Structure structure, SamplerSettings settings, boolean preview, int keptDraws) {
        this.structure = structure;
        this.settings = settings;
        this.preview = preview;
        this.keptDraws = keptDraws;
        startingPoint = new StartingPoint(structure);
    }

    @Override
    public List<String> variables() {
        return Reported.all(structure).stream().map(Reported::name).toList();
    }

    @Override
    public List<String> monitored() {
        return Recorder.monitored(structure);
    }

    @Override
    public int firstCheck() {
        return (long) structure.households * structure.items < SMALL_SURVEY ? 1000 : 250;
    }

    @Override
    public SpifaChain start(int chain) {
        return new SpifaChain(startingPoint, settings.warmup(), preview, settings.randomFor(chain));
    }

    @Override
    public void endWarmup(List<SpifaChain> chains) {
        if (!recorders.isEmpty()) {
            return;
        }
        Orientation orientation = new Orientation(
                structure,
                chains.stream()
                        .flatMap(chain -> chain.settledLoadings().stream())
                        .toList());
        for (SpifaChain chain : chains) {
            Recorder recorder = new Recorder(structure, orientation, keptDraws / chains.size());
            chain.endWarmup(recorder);
            recorders.add(recorder);
        }
    }

    @Override
    public void persist(List<SpifaChain> chains, StateCodec codec) {
        chains.forEach(chain -> chain.persist(codec));
        boolean sampling = codec.flag(!recorders.isEmpty());
        if (sampling) {
            endWarmup(chains);
            recorders.forEach(recorder -> recorder.persist(codec));
        }
    }

    /** One for each chain, or none before warm-up has ended. */
    List<Recorder> recorders() {
        return recorders;
    }
}
