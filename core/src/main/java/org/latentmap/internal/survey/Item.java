package org.latentmap.internal.survey;

import java.util.List;
import java.util.Locale;

/**
 * One question or measurement.
 *
 * @param labels the categories from lowest to highest, as the survey spells them; empty for an item that has none
 * @param scale how a continuous item's values become what the model sees
 */
public record Item(String name, Type type, List<String> labels, Scale scale) {
    /** What its answers are. */
    public enum Type {
        BINARY,
        ORDINAL,
        CONTINUOUS,
        COUNT;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The model sees (g(value) - centre) / spread, where g is log(value + shift) or else the value itself. */
    public record Scale(boolean log, double shift, double centre, double spread) {
        public static final Scale NONE = new Scale(false, 0, 0, 1);

        public double toModel(double value) {
            return ((log ? Math.log(value + shift) : value) - centre) / spread;
        }

        /** The mean, in the survey's units, of what the model sees as normal with this mean and variance. */
        public double expected(double mean, double variance) {
            return log ? Math.exp(centre + spread * (mean + spread * variance / 2)) - shift : centre + spread * mean;
        }

        /** Turns a log density of what the model sees into one in the survey's units. */
        public double logJacobian(double seen) {
            return -Math.log(spread) - (log ? centre + spread * seen : 0);
        }
    }

    public Item {
        labels = List.copyOf(labels);
    }

    /** Binary with two labels, and else ordinal. */
    public static Item of(String name, List<String> labels) {
        return new Item(name, labels.size() == 2 ? Type.BINARY : Type.ORDINAL, labels, Scale.NONE);
    }

    public static Item continuous(String name, Scale scale) {
        return new Item(name, Type.CONTINUOUS, List.of(), scale);
    }

    public static Item count(String name) {
        return new Item(name, Type.COUNT, List.of(), Scale.NONE);
    }

    /** All that depends on its type. */
    public ItemLikelihood likelihood() {
        return switch (type) {
            case BINARY, ORDINAL -> new ProbitLikelihood(this);
            case CONTINUOUS -> new NormalLikelihood(this);
            case COUNT -> new NegativeBinomialLikelihood(this);
        };
    }
}
