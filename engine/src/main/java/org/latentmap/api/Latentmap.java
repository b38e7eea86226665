package org.latentmap.api;

import java.util.List;
import java.util.ServiceLoader;

/**
 * Fits models to surveys and maps them. Each method does what the command of the same name does, and the command line,
 * the WPS processes and the desktop toolboxes all call these methods.
 *
 * <pre>{@code
 * Survey survey = Survey.read(Path.of("survey.csv")).items("fies_*").build();
 * Latentmap engine = Latentmap.builder().build();
 * try (Result map = engine.map(SpifaModel.oneFactor(survey), Sampling.defaults(), Prediction.defaults())) {
 *     map.warnings().forEach(System.err::println);
 *     map.writeTo(Path.of("results"));
 * }
 * }</pre>
 *
 * <p>An instance is immutable and thread-safe. A call blocks until it is done. To cancel it, throw from the {@link
 * Listener}, or interrupt its thread, which ends it with a {@link java.util.concurrent.CancellationException}.
 *
 * <p>Bad input is refused with an {@link IllegalArgumentException}, before any sampling
 * where that is possible. A fit that has not converged is returned with a {@link Warning}.
 */
public interface Latentmap {
    /** Starts with every core, and no listener. */
    static Builder builder() {
        return ServiceLoader.load(Builder.class, Latentmap.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("latentmap's engine is not listed in META-INF/services."
                        + " If you merge jars into one, merge their service files too."));
    }

    /**
     * Fits a model. For a {@link SpifaModel} the result has the fit, its summary, the respondents' scores and a report,
     * but no maps. The other models get their default maps too.
     */
    Result fit(Model model, Sampling sampling);

    /** Fits a model and predicts from it. The prediction is checked first, so that a slip in it costs no waiting. */
    Result map(Model model, Sampling sampling, Prediction prediction);

    /** Predicts from a fit, with no more sampling. */
    Result predict(Fit fit, Prediction prediction);

    /** Finds how many factors a survey's items measure and which items go together. The result has a model file, model.json. */
    Result explore(Survey survey, Factors factors);

    /** Says which of several fits to the same data predicts best. They must be of one family of models. */
    Result compare(List<Fit> fits, Comparison comparison);

    /** Opens a saved fit of this release or of any earlier one. A folder of results stands for the fit.lmfit in it. */
    Fit read(Source file);

    /** Gathers the settings of an engine. It is not thread-safe. */
    interface Builder {
        /** Uses so many threads at most. The same seed gives the same results on any number of them. */
        Builder threads(int count);

        /** Tells this listener how far each call is. */
        Builder listener(Listener listener);

        /** Makes the engine. */
        Latentmap build();
    }

    /** Follows a long call. It is called on the thread that made the call. */
    @FunctionalInterface
    interface Listener {
        /**
         * Hears how far the call is. Whatever it throws ends the call, and is passed on to the caller.
         *
         * @param task what is being done, in a few words for a user
         * @param fraction of the whole call, from 0 to 1
         */
        void progress(String task, double fraction);
    }
}
