package org.latentmap.api;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.limits.Limits;

/**
 * One latent index from the indicators of areas, such as census tracts, which may be grouped in cities. This
 * is the model of the command {@code index}. Immutable.
 */
public final class AreaIndexModel implements Model {
    private final Dataset data;
    private final List<String> indicators;
    private final List<String> log;
    private final @Nullable String group;
    private final Variant variant;
    private final List<Double> phi;
    private final boolean comparators;
    private final @Nullable Integer worst;
    private final Neighbours neighbours;

    private AreaIndexModel(Builder builder) {
        data = builder.data;
        indicators = builder.indicators;
        log = builder.log;
        group = builder.group;
        variant = builder.variant;
        phi = builder.phi;
        comparators = builder.comparators;
        worst = builder.worst;
        neighbours = builder.neighbours;
    }

    /** The index model and its comparators. */
    public enum Variant {
        /** The spatial hierarchical factor model, in which neighbouring areas and nearby cities are alike. */
        SHFM,
        /** The same hierarchy with no spatial structure. */
        UHFM,
        /** A spatial model of the cities' means alone. */
        ASFM,
        /** A model of the cities' means with no spatial structure. */
        AFM
    }

    /** Starts a model of a polygon layer that has a column for each indicator. */
    public static Builder of(Dataset data) {
        return new Builder(data);
    }

    /** The table, and how to read it. */
    public Dataset data() {
        return data;
    }

    /** See {@link Builder#indicators}. */
    public List<String> indicators() {
        return indicators;
    }

    /** See {@link Builder#log}. */
    public List<String> log() {
        return log;
    }

    /** See {@link Builder#group}. */
    public Optional<String> group() {
        return Optional.ofNullable(group);
    }

    /** See {@link Builder#variant}. */
    public Variant variant() {
        return variant;
    }

    /** See {@link Builder#phi}. */
    public List<Double> phi() {
        return phi;
    }

    /** See {@link Builder#comparators}. */
    public boolean comparators() {
        return comparators;
    }

    /** See {@link Builder#worst}. */
    public OptionalInt worst() {
        return worst == null ? OptionalInt.empty() : OptionalInt.of(worst);
    }

    /** See {@link Builder#neighbours}. */
    public Neighbours neighbours() {
        return neighbours;
    }

    /** Gathers the settings. It is not thread-safe, and changing it does not change what it has built. */
    public static final class Builder {
        private final Dataset data;
        private List<String> indicators = List.of();
        private List<String> log = List.of();
        private @Nullable String group;
        private Variant variant = Variant.SHFM;
        private List<Double> phi = List.of(Limits.DEFAULT_PHI);
        private boolean comparators;
        private @Nullable Integer worst;
        private Neighbours neighbours = Neighbours.queen();

        private Builder(Dataset data) {
            this.data = requireNonNull(data);
        }

        /** Names the columns of numbers. The index rises with the first. */
        public Builder indicators(String... columns) {
            this.indicators = Checks.texts("items", columns);
            return this;
        }

        /** Takes the logarithm of these columns, which suits skewed measurements. */
        public Builder log(String... columns) {
            this.log = Checks.texts("log", columns);
            return this;
        }

        /** Names the column that groups the areas in cities. Each city gets an effect of its own. */
        public Builder group(String column) {
            this.group = Checks.text("group", column);
            return this;
        }

        /** Chooses the model; by default the spatial hierarchical one. */
        public Builder variant(Variant chosen) {
            this.variant = requireNonNull(chosen);
            return this;
        }

        /** Sets how alike neighbours are; by default 5. Of several values, the one with the lowest DIC is mapped. */
        public Builder phi(double... values) {
            this.phi = Checks.some(
                    "phi",
                    Arrays.stream(values)
                            .map(Limits.PHI::require)
                            .distinct()
                            .boxed()
                            .toList());
            return this;
        }

        /** Also fits the other variants, for the table of criteria. */
        public Builder comparators(boolean wanted) {
            this.comparators = wanted;
            return this;
        }

        /**
         * Gives the probability of being among so many highest. By default a tenth of the areas, and of the cities.
         */
        public Builder worst(int count) {
            this.worst = (int) Limits.WORST.require(count);
            return this;
        }

        /** Says which polygons are neighbours. By default a shared corner is enough. */
        public Builder neighbours(Neighbours rule) {
            this.neighbours = requireNonNull(rule);
            return this;
        }

        /** Makes the immutable value. */
        public AreaIndexModel build() {

            return new AreaIndexModel(this);
        }
    }
}
