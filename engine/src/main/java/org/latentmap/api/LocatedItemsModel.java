package org.latentmap.api;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.limits.Limits;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;

/**
 * The abilities of persons and the difficulties of items that have locations, such as photographs. This is the
 * model of the command {@code items}. Immutable.
 *
 * <p>For a table with one answer in each row, name the person, item and response columns. For a table with a
 * row for each person, name the columns of items.
 */
public final class LocatedItemsModel implements Model {
    private final Dataset data;
    private final @Nullable String person;
    private final @Nullable String item;
    private final @Nullable String response;
    private final List<String> items;
    private final List<String> covariates;
    private final List<List<String>> levels;
    private final boolean unordered;
    private final @Nullable Source locations;
    private final @Nullable String locationId;
    private final @Nullable String group;
    private final Variant variant;
    private final Kernel kernel;
    private final boolean discrimination;
    private final boolean guessing;
    private final @Nullable Double holdout;

    private LocatedItemsModel(Builder builder) {
        data = builder.data;
        person = builder.person;
        item = builder.item;
        response = builder.response;
        items = builder.items;
        covariates = builder.covariates;
        levels = builder.levels;
        unordered = builder.unordered;
        locations = builder.locations;
        locationId = builder.locationId;
        group = builder.group;
        variant = builder.variant;
        kernel = builder.kernel;
        discrimination = builder.discrimination;
        guessing = builder.guessing;
        holdout = builder.holdout;
    }

    /** The model of located items and its comparators. */
    public enum Variant {
        /** Difficulty follows a Gaussian field. */
        SGP,
        /** Difficulty follows a conditional autoregression on Voronoi neighbours. */
        ONE_PLUS,
        /** The same, with discrimination. */
        TWO_PLUS,
        /** The same, with discrimination and guessing. */
        THREE_PLUS
    }

    /** Starts a model of a table of answers. */
    public static Builder of(Dataset data) {
        return new Builder(data);
    }

    /** The table, and how to read it. */
    public Dataset data() {
        return data;
    }

    /** See {@link Builder#person}. */
    public Optional<String> person() {
        return Optional.ofNullable(person);
    }

    /** See {@link Builder#item}. */
    public Optional<String> item() {
        return Optional.ofNullable(item);
    }

    /** See {@link Builder#response}. */
    public Optional<String> response() {
        return Optional.ofNullable(response);
    }

    /** See {@link Builder#items}. */
    public List<String> items() {
        return items;
    }

    /** See {@link Builder#covariates}. */
    public List<String> covariates() {
        return covariates;
    }

    /** See {@link Builder#levels}. */
    public List<List<String>> levels() {
        return levels;
    }

    /** See {@link Builder#unordered}. */
    public boolean unordered() {
        return unordered;
    }

    /** See {@link Builder#locations}. */
    public Optional<Source> locations() {
        return Optional.ofNullable(locations);
    }

    /** See {@link Builder#locationId}. */
    public Optional<String> locationId() {
        return Optional.ofNullable(locationId);
    }

    /** See {@link Builder#group}. */
    public Optional<String> group() {
        return Optional.ofNullable(group);
    }

    /** See {@link Builder#variant}. */
    public Variant variant() {
        return variant;
    }

    /** See {@link Builder#kernel}. */
    public Kernel kernel() {
        return kernel;
    }

    /** See {@link Builder#discrimination}. */
    public boolean discrimination() {
        return discrimination;
    }

    /** See {@link Builder#guessing}. */
    public boolean guessing() {
        return guessing;
    }

    /** See {@link Builder#holdout}. */
    public Optional<Double> holdout() {
        return Optional.ofNullable(holdout);
    }

    /** Gathers the settings. It is not thread-safe, and changing it does not change what it has built. */
    public static final class Builder {
        private final Dataset data;
        private @Nullable String person;
        private @Nullable String item;
        private @Nullable String response;
        private List<String> items = List.of();
        private List<String> covariates = List.of();
        private List<List<String>> levels = List.of();
        private boolean unordered;
        private @Nullable Source locations;
        private @Nullable String locationId;
        private @Nullable String group;
        private Variant variant = Variant.SGP;
        private Kernel kernel = Kernel.GAUSSIAN;
        private boolean discrimination;
        private boolean guessing;
        private @Nullable Double holdout;

        private Builder(Dataset data) {
            this.data = requireNonNull(data);
        }

        /** Names the column that says who answered. */
        public Builder person(String column) {
            this.person = Checks.text("person", column);
            return this;
        }

        /** Names the column that says what was answered. */
        public Builder item(String column) {
            this.item = Checks.text("item", column);
            return this;
        }

        /** Names the column of answers, which are right or wrong, or categories. */
        public Builder response(String column) {
            this.response = Checks.text("response", column);
            return this;
        }

        /** Names the columns of items, in a table with a row for each person. */
        public Builder items(String... columns) {
            this.items = Checks.texts("items", columns);
            return this;
        }

        /** Names columns that help explain an answer. Each item has its own slope on them. */
        public Builder covariates(String... columns) {
            this.covariates = Checks.texts("covariates", columns);
            return this;
        }

        /** Gives the answer labels from low to high. The first is the reference of unordered ones. */
        public Builder levels(String... lowToHigh) {
            this.levels = Lists.join(levels, List.of(Checks.texts("levels", lowToHigh)));
            return this;
        }

        /** Takes the answers as categories that have no order. */
        public Builder unordered(boolean wanted) {
            this.unordered = wanted;
            return this;
        }

        /**
         * Gives a point for each item. By default the table's own coordinates are used. With none, items are placed by
         * how alike their answers are.
         */
        public Builder locations(Source points) {
            this.locations = requireNonNull(points);
            return this;
        }

        /** Names the column of the locations that says which item a point is. */
        public Builder locationId(String column) {
            this.locationId = Checks.text("location-id", column);
            return this;
        }

        /** Names a column, such as the species, whose groups each get an effect on difficulty. */
        public Builder group(String column) {
            this.group = Checks.text("group", column);
            return this;
        }

        /** Chooses the model; by default the one with a Gaussian field. */
        public Builder variant(Variant chosen) {
            this.variant = requireNonNull(chosen);
            return this;
        }

        /**
         * Sets how correlation falls with distance: Gaussian, which is the default, exponential, or Matérn 3/2 or 5/2.
         */
        public Builder kernel(Kernel function) {
            this.kernel = Checks.oneOf(
                    "kernel", function, List.of(Kernel.GAUSSIAN, Kernel.EXPONENTIAL, Kernel.MATERN32, Kernel.MATERN52));
            return this;
        }

        /** Lets items differ in how sharply they tell abilities apart. */
        public Builder discrimination(boolean wanted) {
            this.discrimination = wanted;
            return this;
        }

        /** Lets a right answer be luck. It is for two categories only. */
        public Builder guessing(boolean wanted) {
            this.guessing = wanted;
            return this;
        }

        /**
         * Also fits without this share of the pairs of person and item, up to a half, and scores its predictions of
         * them.
         */
        public Builder holdout(double share) {
            this.holdout = Limits.HOLDOUT.require(share);
            return this;
        }

        /**
         * Makes the immutable value.
         *
         * @throws IllegalArgumentException if the settings contradict each other
         */
        public LocatedItemsModel build() {
            if (variant != Variant.SGP && (kernel != Kernel.GAUSSIAN || discrimination || guessing)) {
                throw new BadInputException(
                        "--kernel, --discrimination and --guessing go with --model sgp. The other models set them themselves.");
            }
            return new LocatedItemsModel(this);
        }
    }
}
