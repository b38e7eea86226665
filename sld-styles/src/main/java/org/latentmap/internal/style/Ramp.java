package org.latentmap.internal.style;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Classes of values and their colours. Every format draws from this one definition. The colours are Cynthia Brewer's
 * RdBu, YlGnBu and PuOr schemes (ColorBrewer), which readers with any common colour blindness can tell apart.
 *
 * @param breaks increasing; a value equal to a break is in the class above it, and the outer classes are open
 * @param colours as 0xRRGGBB, one more than the breaks
 */
public record Ramp(List<BigDecimal> breaks, List<Integer> colours) {
    private static final List<Integer> BLUE_TO_RED = List.of(
            0x053061, 0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b,
            0x67001f);
    private static final List<Integer> LIGHT_TO_DARK =
            List.of(0xffffcc, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x0c2c84);
    private static final List<Integer> PURPLE_TO_ORANGE =
            List.of(0x542788, 0x998ec3, 0xd8daeb, 0xf7f7f7, 0xfee0b6, 0xf1a340, 0xb35806);

    /** Narrower classes would colour differences that mean nothing on a factor's scale. */
    private static final double NARROWEST = 0.01;

    public Ramp {
        breaks = List.copyOf(breaks);
        colours = List.copyOf(colours);
    }

    /** Symmetric about a neutral class at zero, and reaching out to plus and minus {@code largest}. */
    public static Ramp diverging(double largest) {
        BigDecimal width = roundUp(2 * largest / BLUE_TO_RED.size());
        return new Ramp(steps(width.multiply(new BigDecimal("-4.5")), width, BLUE_TO_RED.size() - 1), BLUE_TO_RED);
    }

    /** Light at {@code smallest} and dark at {@code largest}. */
    public static Ramp sequential(double smallest, double largest) {
        BigDecimal width = roundUp((largest - smallest) / LIGHT_TO_DARK.size());
        // Counted down from the top, since most of an sd map lies near its largest value.
        long top = Math.max(LIGHT_TO_DARK.size(), (long) Math.ceil(largest / width.doubleValue()));
        BigDecimal first = width.multiply(BigDecimal.valueOf(top - LIGHT_TO_DARK.size() + 1));
        return new Ramp(steps(first, width, LIGHT_TO_DARK.size() - 1), LIGHT_TO_DARK);
    }

    /** Neutral from 0.3 to 0.7, where the survey does not say on which side of the threshold a place lies. */
    public static Ramp probability() {
        return new Ramp(
                Stream.of("0.1", "0.2", "0.3", "0.7", "0.8", "0.9")
                        .map(BigDecimal::new)
                        .toList(),
                PURPLE_TO_ORANGE);
    }

    /** For a joint probability, of which only the high values matter. */
    public static Ramp jointProbability() {
        return new Ramp(
                Stream.of("0.1", "0.5", "0.7", "0.8", "0.9", "0.95")
                        .map(BigDecimal::new)
                        .toList(),
                LIGHT_TO_DARK);
    }

    /** The same as {@link #spanning} for values from 0 to 1, but with no class beyond 1. */
    public static Ramp shares(double smallest, double largest) {
        Ramp even = spanning(smallest, largest);
        return even.classOf(1 - 1e-9) == even.classes() - 1
                ? even
                : new Ramp(
                        Stream.of("0.05", "0.2", "0.4", "0.6", "0.8", "0.95")
                                .map(BigDecimal::new)
                                .toList(),
                        LIGHT_TO_DARK);
    }

    /** Light to dark over values in any unit. */
    public static Ramp spanning(double smallest, double largest) {
        double span = Math.max(largest - smallest, 1e-6 * Math.abs(largest) + 1e-12);
        BigDecimal width = BigDecimal.valueOf(span / LIGHT_TO_DARK.size()).round(new MathContext(1, RoundingMode.UP));
        long middle = Math.round((smallest + largest) / 2 / width.doubleValue() - 0.5);
        long first = smallest >= 0 ? Math.max(1, middle - 2) : middle - 2;
        return new Ramp(
                steps(width.multiply(BigDecimal.valueOf(first)), width, LIGHT_TO_DARK.size() - 1), LIGHT_TO_DARK);
    }

    private static BigDecimal roundUp(double width) {
        return BigDecimal.valueOf(width > NARROWEST ? width : NARROWEST).round(new MathContext(1, RoundingMode.UP));
    }

    private static List<BigDecimal> steps(BigDecimal first, BigDecimal width, int count) {
        return Stream.iterate(first, width::add)
                .limit(count)
                .map(BigDecimal::stripTrailingZeros)
                .toList();
    }

    public int classes() {
        return colours.size();
    }

    public int classOf(double value) {
        int index = 0;
        while (index < breaks.size() && value >= breaks.get(index).doubleValue()) {
            index++;
        }
        return index;
    }

    /** Such as "#053061". */
    public String hex(int index) {
        return String.format(Locale.ROOT, "#%06x", colours.get(index));
    }

    public String label(int index) {
        if (index == 0) {
            return "below " + breaks.get(0).toPlainString();
        }
        String from = breaks.get(index - 1).toPlainString();
        return index == breaks.size()
                ? from + " and above"
                : from + " to " + breaks.get(index).toPlainString();
    }
}
