package org.latentmap.internal.fitting;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.referencing.CRS;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Input.Kind;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Upload;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.model.ModelSpec;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.table.Cells;
import org.latentmap.internal.table.LocationReader;
import org.latentmap.internal.table.MissingValues;
import org.latentmap.internal.table.Table;

/** The inputs of a fit. */
public final class FitInputs {
    public static final Input<Table> SURVEY = Input.layer(
                    "survey", Kind.POINTS, "Survey", "A point layer or table with one row per respondent.")
            .at(Input.Level.OPERAND);
    public static final int USUAL_MOST_FACTORS = 6;

    /** A number of factors, or none to let the data choose. */
    public record Factors(OptionalInt number) {
        @Override
        public String toString() {
            return number.isPresent() ? String.valueOf(number.getAsInt()) : "auto";
        }
    }

    public static final Input<String> ITEMS = Input.text(
            "items",
            Kind.COLUMNS,
            "Items",
            "The columns of answers, separated by commas: yes/no, ordered categories or numbers. Globs and ranges work: q1,q3..q9,fies_*.");
    private static final Input<Long> COUNT = Input.integer("factors", "", "", 1, ModelSpec.MOST_FACTORS);
    public static final Input<Factors> FACTORS = Input.text(
                    "factors",
                    Kind.TEXT,
                    "Number of factors",
                    "A number, or auto. With more than one, an exploratory analysis groups the items.")
            .map(text -> new Factors(
                    text.equalsIgnoreCase("auto")
                            ? OptionalInt.empty()
                            : OptionalInt.of(COUNT.reader().apply(text).intValue())))
            .orElse(1);
    static final Input<String> COVARIATES = Input.text(
            "covariates",
            Kind.COLUMNS,
            "Covariates",
            "Columns that help explain the factors. Numbers are standardised, and text is categorical.");
    static final Input<String> CATEGORICAL = Input.text(
                    "categorical", Kind.COLUMNS, "Categorical covariates", "Covariates whose numbers are codes.")
            .advanced();
    static final Input<String> SMOOTH = Input.text(
                    "smooth", Kind.COLUMNS, "Smooth covariates", "Covariates whose effect may be a curve.")
            .advanced();
    static final Input<String> ORDINAL = Input.text(
                    "ordinal",
                    Kind.COLUMNS,
                    "Ordinal items",
                    "Items to take as ordered categories, whatever they look like.")
            .advanced();
    static final Input<String> CONTINUOUS = Input.text(
                    "continuous",
                    Kind.COLUMNS,
                    "Continuous items",
                    "Items to take as measurements, whatever they look like.")
            .advanced();
    public static final Input<String> LOG = Input.text(
                    "log",
                    Kind.COLUMNS,
                    "Items to log",
                    "Continuous items whose logarithm is used, which suits skewed ones.")
            .advanced();
    static final Input<String> LEVELS = Input.text(
                    "levels",
                    Kind.TEXT,
                    "Answer labels",
                    "From low to high, with semicolons between scales: never,sometimes,often;no,maybe,yes. Each item takes the first that holds all its answers.")
            .advanced();
    static final Input<String> BY = Input.text(
                    "by",
                    Kind.COLUMN,
                    "Separate fits by",
                    "Also fits each group of this column, such as a season, and compares them.")
            .advanced();
    static final String NO_KERNEL = "none";
    static final Input<String> KERNEL = Input.choice(
                    "kernel",
                    "Kernel",
                    "How correlation falls with distance. With none, location plays no part.",
                    Stream.concat(Arrays.stream(Kernel.values()).map(Kernel::label), Stream.of(NO_KERNEL))
                            .toArray(String[]::new))
            .orElse(Kernel.EXPONENTIAL.label())
            .advanced();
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
    public static final Input<String> ID = Input.text(
                    "id", Kind.COLUMN, "Id column", "Labels the scores. By default the column id, or the row's number.")
            .advanced();
    public static final Input<String> LAYER = Input.text(
                    "layer", Kind.TEXT, "Layer in the file", "Which layer to read from a file that has several.")
            .advanced();
    public static final Input<String> MISSING = Input.text(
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

    /** How the survey is read. */
    public static final List<Input<?>> READING =
            List.of(ORDINAL, CONTINUOUS, LOG, LEVELS, MISSING, CRS, X, Y, ID, LAYER);

    public static final List<Input<?>> ALL = Operation.join(
            List.of(
                    SURVEY,
                    ITEMS,
                    FACTORS,
                    MODEL,
                    COVARIATES,
                    CATEGORICAL,
                    SMOOTH,
                    BY,
                    ANCHOR,
                    KERNEL,
                    FIELD,
                    SamplingInputs.QUICK),
            READING,
            SamplingInputs.ALL);

    private FitInputs() {}

    public static LocationReader locationReader(Arguments arguments) {
        return new LocationReader(
                arguments.find(X).orElse(null),
                arguments.find(Y).orElse(null),
                arguments.find(CRS).orElse(null),
                null,
                missingValues(arguments));
    }

    /** From the id column, or else the rows' numbers. */
    public static List<String> ids(Table table, Arguments arguments, Consumer<String> warn) {
        OptionalInt column = arguments
                .find(ID)
                .map(name -> OptionalInt.of(table.require(name)))
                .orElseGet(() -> table.find("id"));
        List<String> ids = IntStream.range(0, table.size())
                .mapToObj(
                        row -> Cells.text(column.isPresent() ? table.cell(row, column.getAsInt()) : (Object) (row + 1)))
                .toList();
        Set<String> seen = new HashSet<>();
        List<String> repeated = ids.stream()
                .filter(id -> !seen.add(id))
                .distinct()
                .map(Words::quote)
                .toList();
        if (!repeated.isEmpty()) {
            warn.accept("Some ids occur more than once (" + Words.some(repeated, 5)
                    + "). Each row counts on its own, and the scores keep the input's order.");
        }
        return ids;
    }

    public static MissingValues missingValues(Arguments arguments) {
        return MissingValues.parse(arguments.find(MISSING).orElse(""));
    }
}
