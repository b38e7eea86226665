package org.latentmap.internal.fitformat;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entry details.json of a panel fit.
 *
 * @param regions null if there were no polygons
 * @param times their labels, and then those of the forecasts
 * @param cells each input row's time * regions + region
 * @param byTime whether the variables were centred at each time
 * @param choice null if the user chose the number of factors
 */
public record StoredPanel(
        Data data,
        Model model,
        @Nullable StoredPolygons regions,
        List<String> times,
        int[] cells,
        boolean byTime,
        @Nullable Choice choice) {
    /** The values are standardised, by time * variables + variable and then region. */
    public record Data(
            List<String> variables,
            List<String> regions,
            int times,
            double[][] values,
            List<StoredPosition> centres,
            int[][] neighbours) {}

    /** The covariance between regions. */
    public enum Covariance {
        FREE,
        GUARDED,
        SPARSE,
        NONE
    }

    /**
     * The leads are the variables that set each factor's scale, and the horizon is the number of forecast times.
     *
     * @param lastingErrors absent for fresh errors, which all fits before version 4 have
     */
    public record Model(
            List<Integer> leads,
            int lags,
            boolean common,
            Covariance spatial,
            int horizon,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean lastingErrors) {}

    /** How near the fitted values came to the data, by the number of factors less one. */
    public record Choice(double[] correlations, double[] distances) {}
}
