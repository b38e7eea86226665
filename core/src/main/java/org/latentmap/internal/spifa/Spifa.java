package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.ChainRunner;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Survey;

/** Fits a {@link ModelSpec} to a survey. */
public final class Spifa {
    /**
     * Field draws kept for prediction. With 1,000, an exceedance probability's Monte Carlo error is about 0.005, and twice
     * that beside a surveyed place.
     */
    private static final int FIELD_DRAWS = 1000;

    /** Small surveys keep more, up to this, while the draws stay within {@link #FEW_FIELD_VALUES}. */
    private static final int MAX_FIELD_DRAWS = 4000;

    private static final long FEW_FIELD_VALUES = 2_000_000;

    /** Large surveys keep fewer, down to this, so that the draws stay within {@link #FIELD_VALUES}. */
    private static final int MIN_FIELD_DRAWS = 200;

    private static final long FIELD_VALUES = 40_000_000;

    private Spifa() {}

    public static SpifaFit fit(
            Survey survey, ModelSpec model, FieldMethod method, SamplerSettings settings, Monitor monitor) {
        return fit(survey, model, method, settings, false, Checkpoints.NONE, monitor);
    }

    /** A preview takes longer Hamiltonian steps and accepts more of their error, so its draws are only approximate. */
    public static SpifaFit fit(
            Survey survey,
            ModelSpec model,
            FieldMethod method,
            SamplerSettings settings,
            boolean preview,
            Checkpoints checkpoints,
            Monitor monitor) {
        Deadline deadline = Deadline.after(settings.maxSeconds());
        monitor.progress("Preparing", 0);
        return fit(new Structure(survey, model, method), settings, preview, deadline, checkpoints, monitor);
    }

    static SpifaFit fit(
            Structure structure,
            SamplerSettings settings,
            boolean preview,
            Deadline deadline,
            Checkpoints checkpoints,
            Monitor monitor) {
        SpifaSampler sampler = new SpifaSampler(structure, settings, preview, fieldDraws(structure));
        ChainRunner.Result<SpifaChain> result = ChainRunner.run(sampler, settings, deadline, checkpoints, monitor);
        List<Recorder> recorders = sampler.recorders();
        List<Recorder.Kept> kept = recorders.stream()
                .flatMap(recorder -> recorder.kept.result().stream())
                .toList();
        return new SpifaFit(
                structure.survey,
                structure.model,
                structure.places,
                result.draws(),
                scores(structure, recorders),
                kept.stream().map(Recorder.Kept::parameters).toList(),
                matched(
                        recorders.stream()
                                .map(recorder -> recorder.fieldMoments)
                                .toList(),
                        kept.stream().map(Recorder.Kept::fields).toList()),
                matched(
                        recorders.stream()
                                .map(recorder -> recorder.clusterMoments)
                                .toList(),
                        kept.stream().map(Recorder.Kept::clusterEffects).toList()),
                kept.stream().mapToDouble(Recorder.Kept::deviance).average().orElseThrow(),
                result.run(),
                result.chains().stream().mapToInt(SpifaChain::divergences).sum());
    }

    private static int fieldDraws(Structure structure) {
        return keptDraws(keptValues(
                structure.places.size(),
                structure.spatial.length,
                structure.clusterSizes.length,
                structure.items,
                structure.factors));
    }

    /** The size of one kept draw, in floats. */
    public static long keptValues(int places, int fields, int clusters, int items, int factors) {
        return (long) places * fields + (long) clusters * factors + 2L * items * (factors + 2);
    }

    /** How many draws of this size a fit keeps. While it samples, it holds up to twice as many. */
    public static int keptDraws(long perDraw) {
        long usual = Math.max(MIN_FIELD_DRAWS, Math.min(FIELD_DRAWS, FIELD_VALUES / perDraw));
        return (int) Math.max(usual, Math.min(MAX_FIELD_DRAWS, FEW_FIELD_VALUES / perDraw));
    }

    private static Scores scores(Structure structure, List<Recorder> recorders) {
        double[][] mean = new double[structure.factors][structure.households];
        double[][] sd = new double[structure.factors][structure.households];
        for (int k = 0; k < structure.factors; k++) {
            RunningMoments all = new RunningMoments(structure.households);
            for (Recorder recorder : recorders) {
                all.merge(recorder.scores[k]);
            }
            Arrays.setAll(mean[k], all::mean);
            Arrays.setAll(sd[k], all::sd);
        }
        return new Scores(mean, sd);
    }

    /**
     * By field, then kept draw: its values, with the moments of all draws.
     *
     * @param moments by chain, then field
     * @param kept by draw, then field
     */
    private static List<List<FieldDraw>> matched(List<RunningMoments[]> moments, List<List<FieldDraw>> kept) {
        return IntStream.range(0, kept.get(0).size())
                .mapToObj(g -> {
                    RunningMoments all = new RunningMoments(kept.get(0).get(g).values().length);
                    moments.forEach(ofChain -> all.merge(ofChain[g]));
                    return FieldDraw.matched(
                            kept.stream().map(draw -> draw.get(g)).toList(), all);
                })
                .toList();
    }
}
