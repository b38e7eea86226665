package org.latentmap.internal.survey;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/**
 * Something known of a respondent or a place, and the columns that it adds to the regression on the factors. Each column
 * has mean 0 in the survey.
 *
 * @param levels of a categorical one, the reference first; its values are indices into them
 * @param spread the sd of its values
 * @param centres what is taken off each column
 */
public record Covariate(
        String name, Type type, List<String> levels, double low, double high, double spread, double[] centres) {
    /** How it acts. */
    public enum Type {
        NUMERIC,
        CATEGORICAL,
        /** A line plus cosine terms, whose prior sd is estimated. Beyond the surveyed values the cosines stay constant. */
        SMOOTH;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final int WAVES = 8;

    /** Takes its centre and scale from the values, among which NaN is missing. */
    public static Covariate of(String name, Type type, List<String> levels, double[] values) {
        double[] known =
                Vectors.sorted(Arrays.stream(values).filter(Double::isFinite).toArray());
        if (known.length == 0 || known[0] == known[known.length - 1]) {
            throw new BadInputException(
                    "Covariate " + Words.quote(name) + " does not vary in the rows used. Leave it out.");
        }
        int columns = type == Type.CATEGORICAL ? levels.size() - 1 : type == Type.SMOOTH ? 1 + WAVES : 1;
        Covariate raw = new Covariate(
                name,
                type,
                levels,
                known[0],
                known[known.length - 1],
                Math.sqrt(Vectors.variance(known)),
                new double[columns]);
        double[] centres = new double[columns];
        Arrays.stream(known).forEach(value -> Vectors.addScaled(centres, 1.0 / known.length, raw.expand(value)));
        return new Covariate(name, type, List.copyOf(levels), raw.low, raw.high, raw.spread, centres);
    }

    /** Its columns at one value. NaN gives the survey's average. */
    public double[] expand(double value) {
        double[] columns = new double[centres.length];
        if (!Double.isNaN(value)) {
            double along = Math.max(0, Math.min(1, (value - low) / (high - low)));
            Arrays.setAll(
                    columns,
                    k -> type == Type.CATEGORICAL
                            ? (value == k + 1 ? 1 : 0)
                            : k == 0 ? value / spread : Math.cos(k * Math.PI * along) / k);
            Vectors.addScaled(columns, -1, centres);
        }
        return columns;
    }

    /** Such as wealth, rock=granite or elevation~3. */
    public String columnName(int column) {
        return type == Type.CATEGORICAL
                ? name + "=" + levels.get(column + 1)
                : column == 0 ? name : name + "~" + column;
    }

    /** The columns of all covariates, side by side, at one value of each. */
    public static double[] expand(List<Covariate> covariates, IntToDoubleFunction value) {
        return IntStream.range(0, covariates.size())
                .mapToObj(index -> covariates.get(index).expand(value.applyAsDouble(index)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
