package org.latentmap.internal.operations;

import java.util.List;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Input.Kind;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.geo.RasterValues;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.table.Table;

/** The inputs that say where and what to predict. */
public final class PredictInputs {
    public static final Input<Table> AT = Input.layer(
                    "at", Kind.POINTS, "Points to predict at", "Gives predictions.csv, with a row for each point.")
            .advanced();
    public static final Input<Double> CELL = Input.number(
            "cell",
            "Cell size",
            "In metres on the ground. By default the grid's longer side has about 256 cells.",
            0,
            Double.POSITIVE_INFINITY);
    public static final Input<Double> THRESHOLD = Input.number(
                    "threshold",
                    "Threshold",
                    "Exceedance is the probability of lying above this. 0 is the average that relative-to names, and 1 is one standard"
                            + " deviation of a factor above it.",
                    Double.NEGATIVE_INFINITY,
                    Double.POSITIVE_INFINITY)
            .orElse(0);
    public static final Input<String> RELATIVE_TO = Input.choice(
            "relative-to",
            "Threshold measured from",
            "The model's 0, or the survey's own average. By default the survey's for items, and otherwise the model's. For index and panel the two are the same.",
            "model",
            "survey");
    public static final Input<Double> HOTSPOT_LEVEL = Input.number(
                    "hotspot-level", "Hotspot probability", "A hotspot is where exceedance passes this.", 0, 1)
            .orElse(0.7)
            .advanced();
    public static final Input<Extent> EXTENT = Input.extent(
                    "extent",
                    "Extent",
                    "The rectangle to map, as xmin,ymin,xmax,ymax in the survey's CRS, or followed by ,EPSG:n."
                            + " By default the surveyed area.")
            .advanced();
    public static final Input<Table> MASK = Input.layer(
                    "mask", Kind.POLYGONS, "Mask", "Polygons to map, instead of the surveyed area.")
            .advanced();
    public static final Input<String> TARGET = Input.choice(
                    "target",
                    "Quantity to map",
                    "Spatial is the part of a factor that depends on location. Factor adds the effects of covariates,"
                            + " and is the default where they are given.",
                    "spatial",
                    "factor")
            .advanced();
    public static final Input<Boolean> HOUSEHOLD_NOISE = Input.flag(
                    "household-noise",
                    "Add household noise",
                    "Predicts the score of one new respondent at each place, instead of the place's own level.")
            .advanced();

    public static final Input<String> DIRECTION = Input.choice(
                    "direction",
                    "Side of the threshold",
                    "Which side exceedance and hotspots are about.",
                    "above",
                    "below")
            .orElse("above")
            .advanced();
    public static final Input<List<List<RasterValues>>> RASTERS = Input.raster(
                    "rasters",
                    "Covariate rasters",
                    "A GeoTIFF for each covariate, named after it or given as NAME=FILE; or else their bands in order.")
            .repeated()
            .advanced();
    public static final Input<String> ITEM_MAPS = Input.text(
                    "item-maps",
                    Kind.COLUMNS,
                    "Items to map",
                    "Maps the probability of a yes to each of these items, or else its expected value.")
            .advanced();
    public static final Input<Table> AREAS =
            Input.layer("areas", Kind.POLYGONS, "Areas", "Polygons, such as districts, to summarise and rank.");
    public static final Input<String> AREA_ID = Input.text(
                    "area-id",
                    Kind.TEXT,
                    "Area label column",
                    "By default the column name, or id, or the row's number.")
            .advanced();
    public static final Input<List<RasterValues>> POPULATION = Input.raster(
                    "population",
                    "Population raster",
                    "People per cell. Areas are then weighted by it, and get numbers of people.")
            .advanced();
    public static final Input<Double> EXCURSION = Input.number(
                    "excursion",
                    "Joint excursion probability",
                    "Finds the largest region that is beyond the threshold everywhere at once with this probability.",
                    0,
                    0.995)
            .advanced();
    public static final Input<Long> NEXT_SITES = Input.integer(
                    "next-sites",
                    "Places to survey next",
                    "Finds so many places that would most reduce the doubt about hotspots.",
                    1,
                    200)
            .advanced();
    public static final Input<Long> SITE_SIZE = Input.integer(
                    "site-size", "Respondents per place", "How many would be asked at each of those places.", 1, 10_000)
            .orElse(5)
            .advanced();

    public static final List<Input<?>> ALL = List.of(
            CELL,
            THRESHOLD,
            RELATIVE_TO,
            AREAS,
            DIRECTION,
            HOTSPOT_LEVEL,
            EXTENT,
            MASK,
            AT,
            TARGET,
            RASTERS,
            HOUSEHOLD_NOISE,
            ITEM_MAPS,
            AREA_ID,
            POPULATION,
            EXCURSION,
            NEXT_SITES,
            SITE_SIZE);

    private PredictInputs() {}

    /** Those that every model family takes. */
    public static final List<Input<?>> EXCEEDING = List.of(THRESHOLD, RELATIVE_TO, DIRECTION, HOTSPOT_LEVEL);

    /** Those that every family with a field takes. */
    public static final List<Input<?>> PLACING = List.of(CELL, EXTENT, MASK, AT);

    /** Measured from 0, for a model whose 0 is the survey's average. */
    public static Threshold threshold(Arguments arguments) {
        return new Threshold(arguments.get(THRESHOLD), arguments.get(DIRECTION).equals("below"));
    }

    /** For a model whose 0 may lie off the survey's average. The flag is its default for relative-to. */
    public static Threshold threshold(Arguments arguments, boolean usuallyFromSurvey) {
        Threshold plain = threshold(arguments);
        return new Threshold(
                plain.value(),
                plain.below(),
                arguments.find(RELATIVE_TO).map("survey"::equals).orElse(usuallyFromSurvey));
    }

    public static boolean asksForGrid(Arguments arguments) {
        return !arguments.has(AT)
                || arguments.has(CELL)
                || arguments.has(EXTENT)
                || arguments.has(MASK)
                || asksForJointDraws(arguments);
    }

    public static boolean asksForJointDraws(Arguments arguments) {
        return arguments.has(AREAS) || arguments.has(EXCURSION) || arguments.has(NEXT_SITES);
    }

    public static boolean wants(Arguments arguments, String target) {
        return arguments.find(TARGET).filter(target::equals).isPresent();
    }
}
