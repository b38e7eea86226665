package org.latentmap.api;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.limits.Limits;

/**
 * A few latent factors of variables that were measured in regions at several times. This is the model of the
 * command {@code panel}. The dataset's {@linkplain Dataset#withId id column} names each row's region.
 * Immutable.
 */
public final class SpatialPanelModel implements Model {
    private final Dataset data;
    private final List<String> variables;
    private final @Nullable String time;
    private final @Nullable String variableColumn;
    private final String valueColumn;
    private final List<String> log;
    private final @Nullable Source regions;
    private final @Nullable String regionId;
    private final Factors factors;
    private final List<String> anchors;
    private final int lags;
    private final boolean commonRho;
    private final Covariance covariance;
    private final Errors errors;
    private final Centre centre;
    private final int forecast;
    private final Neighbours neighbours;

    private SpatialPanelModel(Builder builder) {
        data = builder.data;
        variables = builder.variables;
        time = builder.time;
        variableColumn = builder.variableColumn;
        valueColumn = builder.valueColumn;
        log = builder.log;
        regions = builder.regions;
        regionId = builder.regionId;
        factors = builder.factors;
        anchors = builder.anchors;
        lags = builder.lags;
        commonRho = builder.commonRho;
        covariance = builder.covariance;
        errors = builder.errors;
        centre = builder.centre;
        forecast = builder.forecast;
        neighbours = builder.neighbours;
    }

    /** How the regions are correlated. */
    public enum Covariance {
        /** Free for a few dozen regions, and otherwise sparse. */
        AUTO,
        /** Any covariance. */
        FREE,
        /** A conditional autoregression on each region's neighbours. */
        SPARSE,
        /** The regions are independent. */
        NONE
    }

    /** How the errors, which are what the factors leave unexplained, run through time. */
    public enum Errors {
        /** They may last, and are nearly uncorrelated between variables. The factors summarise the variables. */
        LASTING,
        /** They are new at each time, and may be correlated in any way. This is the model of Leorato and Mezzetti. */
        FRESH
    }

    /** What a score of 0 means. */
    public enum Centre {
        /** The regions' mean at each time. */
        TIME,
        /** The mean over all times, which keeps a common trend in the scores. */
        OVERALL
    }

    /** Starts a model of a table with a row for each region and time, or for each region. */
    public static Builder of(Dataset data) {
        return new Builder(data);
    }

    /** The table, and how to read it. */
    public Dataset data() {
        return data;
    }

    /** See {@link Builder#variables}. */
    public List<String> variables() {
        return variables;
    }

    /** See {@link Builder#time}. */
    public Optional<String> time() {
        return Optional.ofNullable(time);
    }

    /** See {@link Builder#variableColumn}. */
    public Optional<String> variableColumn() {
        return Optional.ofNullable(variableColumn);
    }

    /** See {@link Builder#valueColumn}. */
    public String valueColumn() {
        return valueColumn;
    }

    /** See {@link Builder#log}. */
    public List<String> log() {
        return log;
    }

    /** See {@link Builder#regions}. */
    public Optional<Source> regions() {
        return Optional.ofNullable(regions);
    }

    /** See {@link Builder#regionId}. */
    public Optional<String> regionId() {
        return Optional.ofNullable(regionId);
    }

    /** See {@link Builder#factors}. */
    public Factors factors() {
        return factors;
    }

    /** See {@link Builder#anchors}. */
    public List<String> anchors() {
        return anchors;
    }

    /** See {@link Builder#lags}. */
    public int lags() {
        return lags;
    }

    /** See {@link Builder#commonRho}. */
    public boolean commonRho() {
        return commonRho;
    }

    /** See {@link Builder#covariance}. */
    public Covariance covariance() {
        return covariance;
    }

    /** See {@link Builder#errors}. */
    public Errors errors() {
        return errors;
    }

    /** See {@link Builder#centre}. */
    public Centre centre() {
        return centre;
    }

    /** See {@link Builder#forecast}. */
    public int forecast() {
        return forecast;
    }

    /** See {@link Builder#neighbours}. */
    public Neighbours neighbours() {
        return neighbours;
    }

    /** Gathers the settings. It is not thread-safe, and changing it does not change what it has built. */
    public static final class Builder {
        private final Dataset data;
        private List<String> variables = List.of();
        private @Nullable String time;
        private @Nullable String variableColumn;
        private String valueColumn = "value";
        private List<String> log = List.of();
        private @Nullable Source regions;
        private @Nullable String regionId;
        private Factors factors = Factors.auto();
        private List<String> anchors = List.of();
        private int lags = 1;
        private boolean commonRho;
        private Covariance covariance = Covariance.AUTO;
        private Errors errors = Errors.LASTING;
        private Centre centre = Centre.TIME;
        private int forecast = 1;
        private Neighbours neighbours = Neighbours.queen();

        private Builder(Dataset data) {
            this.data = requireNonNull(data);
        }

        /**
         * Names the columns of numbers. With no time column, it names what comes before the time in names such as
         * gdp_2001.
         */
        public Builder variables(String... columns) {
            this.variables = Checks.texts("items", columns);
            return this;
        }

        /**
         * Names the column of evenly spaced numbers, quarters, months or dates. Leave it out if each region has one
         * row.
         */
        public Builder time(String column) {
            this.time = Checks.text("time", column);
            return this;
        }

        /** For a table with one value in each row, names the column that says which variable it is. */
        public Builder variableColumn(String column) {
            this.variableColumn = Checks.text("variable", column);
            return this;
        }

        /** For such a table, names the column of values; by default {@code value}. */
        public Builder valueColumn(String column) {
            this.valueColumn = Checks.text("value", column);
            return this;
        }

        /** Takes the logarithm of these columns, which suits skewed measurements. */
        public Builder log(String... columns) {
            this.log = Checks.texts("log", columns);
            return this;
        }

        /** Gives the regions' polygons, with the same column of ids. By default they are the table's own. */
        public Builder regions(Source polygons) {
            this.regions = requireNonNull(polygons);
            return this;
        }

        /** Names the polygons' column of ids, if it differs from the table's. */
        public Builder regionId(String column) {
            this.regionId = Checks.text("region-id", column);
            return this;
        }

        /** Sets the number of factors. By default the data choose it. */
        public Builder factors(Factors count) {
            this.factors = requireNonNull(count);
            return this;
        }

        /** Names, for each factor in turn, the variable that sets its scale and direction. */
        public Builder anchors(String... names) {
            this.anchors = Checks.texts("anchor", names);
            return this;
        }

        /** Sets how many earlier times a score depends on; by default one. */
        public Builder lags(int count) {
            this.lags = (int) Limits.LAGS.require(count);
            return this;
        }

        /** Gives all factors the same autoregression. */
        public Builder commonRho(boolean wanted) {
            this.commonRho = wanted;
            return this;
        }

        /** Sets how regions are correlated; by default by their number. */
        public Builder covariance(Covariance form) {
            this.covariance = requireNonNull(form);
            return this;
        }

        /** Sets how the errors run through time; by default they may last. */
        public Builder errors(Errors kind) {
            this.errors = requireNonNull(kind);
            return this;
        }

        /** Sets what a score of 0 means; by default the regions' mean at each time. */
        public Builder centre(Centre zero) {
            this.centre = requireNonNull(zero);
            return this;
        }

        /** Sets how many times beyond the last are forecast; by default one. */
        public Builder forecast(int count) {
            this.forecast = (int) Limits.FORECAST.require(count);
            return this;
        }

        /** Says which polygons are neighbours. By default a shared corner is enough. */
        public Builder neighbours(Neighbours rule) {
            this.neighbours = requireNonNull(rule);
            return this;
        }

        /** Makes the immutable value. */
        public SpatialPanelModel build() {
            return new SpatialPanelModel(this);
        }
    }
}
