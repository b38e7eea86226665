package org.latentmap.internal.fitting;

import java.util.List;
import org.geotools.referencing.CRS;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Input.Kind;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Upload;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.model.ModelSpec;
import org.latentmap.internal.table.MissingValues;
import org.latentmap.internal.table.Table;

/** The inputs of a fit. */
public final class FitInputs {
    public static final Input<Table> SURVEY = Input.layer(
                    "survey", Kind.POINTS, "Survey", "A point layer or table with one row per respondent.")
            .at(Input.Level.OPERAND);
    static final Input<String> ITEMS = Input.text(
            "items",
            Kind.COLUMNS,
            "Items",
            "The columns of yes/no answers, separated by commas. Globs and ranges work: q1,q3..q9,fies_*."
                    + " Give this or a model.");
    static final Input<Long> FACTORS = Input.integer(
                    "factors",
                    "Number of factors",
                    "With more than one, the items are grouped by how their answers correlate.",
                    1,
                    ModelSpec.MOST_FACTORS)
            .orElse(1);
    static final Input<Upload> MODEL = Input.document(
            "model", Kind.MODEL, "Model file", "JSON that names the factors, their items and any priors.");
    static final Input<String> ANCHOR = Input.text(
                    "anchor",
                    Kind.COLUMNS,
                    "Anchor items",
                    "For each factor, an item whose yes means a high score. By default most items decide.")
            .advanced();
    public static final Input<Crs> CRS = Input.crs(
                    "crs",
                    "CRS of the input",
                    "For a file that states none, such as EPSG:32719. Columns named like lon and lat are EPSG:4326.")
            .advanced();
    public static final Input<String> X = Input.text(
                    "x", Kind.COLUMN, "X column", "Longitude or easting. By default the geometry, lon or x.")
            .advanced();
    public static final Input<String> Y = Input.text(
                    "y", Kind.COLUMN, "Y column", "Latitude or northing. By default the geometry, lat or y.")
            .advanced();
    static final Input<String> ID = Input.text(
                    "id", Kind.COLUMN, "Id column", "Labels the scores. By default the column id, or the row's number.")
            .advanced();
    public static final Input<String> LAYER = Input.text(
                    "layer", Kind.TEXT, "Layer in the file", "Which layer to read from a file that has several.")
            .advanced();
    static final Input<String> MISSING = Input.text(
                    "missing",
                    Kind.TEXT,
                    "Missing-value codes",
                    "Codes that mean no answer, such as -999,99. Empty cells, NA, NaN and null always do.")
            .advanced();
    static final Input<String> FIELD = Input.choice(
                    "field",
                    "Field method",
                    "Dense is exact, and Vecchia is a close approximation that scales. Auto chooses by size.",
                    "auto",
                    "dense",
                    "vecchia")
            .orElse("auto")
            .advanced();

    public static final List<Input<?>> ALL = Operation.join(
            List.of(SURVEY, ITEMS, FACTORS, MODEL, ANCHOR, CRS, X, Y, ID, LAYER, MISSING, FIELD), SamplingInputs.ALL);

    private FitInputs() {}

    public static MissingValues missingValues(Arguments arguments) {
        return MissingValues.parse(arguments.find(MISSING).orElse(""));
    }
}
