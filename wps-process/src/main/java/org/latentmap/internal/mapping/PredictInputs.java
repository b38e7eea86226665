package org.latentmap.internal.mapping;

import java.util.List;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Input.Kind;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.table.Table;

/** The inputs that say where and what to predict. */
public final class PredictInputs {
    static final Input<Table> AT = Input.layer(
                    "at", Kind.POINTS, "Points to predict at", "Gives predictions.csv, with a row for each point.")
            .advanced();
    static final Input<Double> CELL = Input.number(
            "cell",
            "Cell size",
            "In metres on the ground. By default the grid's longer side has about 256 cells.",
            0,
            Double.POSITIVE_INFINITY);
    static final Input<Double> THRESHOLD = Input.number(
                    "threshold",
                    "Threshold",
                    "Exceedance is the probability of lying above this. 0 is the model's average, and 1 is one standard"
                            + " deviation above it.",
                    Double.NEGATIVE_INFINITY,
                    Double.POSITIVE_INFINITY)
            .orElse(0);
    static final Input<Double> HOTSPOT_LEVEL = Input.number(
                    "hotspot-level", "Hotspot probability", "A hotspot is where exceedance passes this.", 0, 1)
            .orElse(0.7)
            .advanced();
    public static final Input<Extent> EXTENT = Input.extent(
                    "extent",
                    "Extent",
                    "The rectangle to map, as xmin,ymin,xmax,ymax in the survey's CRS, or followed by ,EPSG:n."
                            + " By default the surveyed area.")
            .advanced();
    static final Input<Table> MASK = Input.layer(
                    "mask", Kind.POLYGONS, "Mask", "Polygons to map, instead of the surveyed area.")
            .advanced();
    static final Input<String> TARGET = Input.choice(
                    "target",
                    "Quantity to map",
                    "Spatial is the part of a factor that depends on location. Factor adds the effects of covariates,"
                            + " and is the same for a model with none.",
                    "spatial",
                    "factor")
            .advanced();
    static final Input<Boolean> HOUSEHOLD_NOISE = Input.flag(
                    "household-noise",
                    "Add household noise",
                    "Predicts the score of one new respondent at each place, instead of the place's own level.")
            .advanced();

    public static final List<Input<?>> ALL =
            List.of(CELL, THRESHOLD, HOTSPOT_LEVEL, EXTENT, MASK, AT, TARGET, HOUSEHOLD_NOISE);

    private PredictInputs() {}

    public static boolean asksForGrid(Arguments arguments) {
        return !arguments.has(AT) || arguments.has(CELL) || arguments.has(EXTENT) || arguments.has(MASK);
    }
}
