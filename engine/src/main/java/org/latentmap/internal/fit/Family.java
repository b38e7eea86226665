package org.latentmap.internal.fit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.latentmap.api.Comparison;
import org.latentmap.api.Model;
import org.latentmap.api.Prediction;
import org.latentmap.api.Sampling;
import org.latentmap.internal.job.Job;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Monitor;

/** A family of models. Its slice of the engine implements this, and the rest of the engine knows it only so. */
public interface Family {
    /** The word for it in a fit's manifest. */
    String name();

    /** The public specification of its models. */
    Class<? extends Model> modelType();

    /** What may be asked of its predictions, beside the threshold and the hotspot level. */
    Set<PredictionOption> predictionOptions();

    /** Whether it can make a quick, approximate fit. */
    default boolean hasPreview() {
        return false;
    }

    /**
     * Reads and checks a model of its {@link #modelType}, and plans its fit. All bad input is refused here.
     *
     * @param prediction empty if the fit alone is wanted
     * @param monitor of the whole fit, for a family whose planning takes a while
     */
    PreparedFit prepare(
            Model model, Sampling sampling, Optional<Prediction> prediction, Job job, Results results, Monitor monitor);

    /** Plans the maps and report of one of its fits, which need no sampling. */
    Presentation present(NamedFit fit, Prediction prediction, Job job, Results results);

    /** Prepares to score some of its fits side by side. It refuses fits to different data. */
    Scorer scorer(List<NamedFit> fits, Comparison comparison, Job job, Results results);

    /** Reads what its {@link FitContent} wrote, to the end of the file. */
    FitContent read(StoredFit file) throws IOException;
}
