package org.latentmap.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.sampler.Preconditioner;
import org.latentmap.internal.sampler.Preparation;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.sampler.StateCodec;

/**
 * Runs several {@link Pilot}s, and decides where each chain starts. The posterior can have several modes. A pilot that
 * ends in a minor one is dropped, since a chain might never leave it. The chains are shared among all other pilots, and
 * jump between their modes. If those jumps fail, R-hat shows that the chains disagree.
 */
final class Pilots implements Preparation {
    static final int DEFAULT_COUNT = 4;

    /** A mode counts as minor if its density is below a hundredth of the best one's. */
    private static final double MINOR_LOG_RATIO = Math.log(100);

    private static final double SHARE_OF_TIME = 0.3;
    private static final double SHARE_OF_PROGRESS = 0.15;

    private final PanelData data;
    private final PanelModel model;
    private final double[][] priorLoadings;
    private final int count;
    private final SamplerSettings settings;
    private final List<PanelChain.Start> starts = new ArrayList<>();
    private final List<double[]> modes = new ArrayList<>();

    Pilots(PanelData data, PanelModel model, double[][] priorLoadings, int count, SamplerSettings settings) {
        this.data = data;
        this.model = model;
        this.priorLoadings = priorLoadings;
        this.count = count;
        this.settings = settings;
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
        for (Pilot pilot : wellSupported(List.of(pilots))) {
            starts.add(pilot.start());
            // Two independent draws from one mode have a squared distance of twice the dimension, on average.
            if (modes.stream().allMatch(mode -> squaredDistance(pilot, mode) > 2 * mode.length)) {
                modes.add(pilot.centre());
            }
        }
        return Arrays.stream(pilots).noneMatch(Pilot::cutShort);
    }

    /**
     * The best pilot, and then the others that are not in a minor mode. Those furthest from the best come first, so that
     * two chains are enough to show a second mode. The pilots' mean log densities are noisy, so a pilot is given the benefit
     * of one sd of a single draw's, which is about two standard errors of a difference of means.
     */
    static List<Pilot> wellSupported(List<Pilot> pilots) {
        Pilot best = Collections.max(pilots, Comparator.comparingDouble(Pilot::logDensity));
        double lowest = best.logDensity() - MINOR_LOG_RATIO - best.logDensitySd();
        List<Pilot> chosen = new ArrayList<>(pilots);
        chosen.remove(best);
        chosen.removeIf(pilot -> !(pilot.logDensity() >= lowest));
        chosen.sort(Comparator.comparingDouble(pilot -> -squaredDistance(best, pilot.centre())));
        chosen.add(0, best);
        return chosen;
    }

    /** From a pilot's centre, in the posterior sds there. */
    private static double squaredDistance(Pilot from, double[] to) {
        double[] difference = to.clone();
        Vectors.addScaled(difference, -1, from.centre());
        double[] white = from.start().preconditioner().toWhite(difference);
        return Vectors.dot(white, white);
    }

    PanelChain.Start startOf(int chain) {
        return starts.get(chain % starts.size());
    }

    ModeJump jump() {
        PanelParameters layout = PanelParameters.blank(model, data.variables().size());
        return new ModeJump(
                List.copyOf(modes),
                IntStream.range(0, model.factors())
                        .mapToObj(layout::freeLoadingCoordinates)
                        .toArray(int[][]::new));
    }

    @Override
    public void persist(StateCodec codec) {
        int dimension = PanelParameters.dimension(model, data.variables().size());
        codec.rows(modes, dimension);
        codec.list(
                starts,
                () -> new PanelChain.Start(
                        new double[dimension], new Preconditioner(new double[dimension][dimension]), priorLoadings),
                start -> {
                    codec.doubles(start.position());
                    codec.rows(start.preconditioner().axes());
                    return start;
                });
    }
}
