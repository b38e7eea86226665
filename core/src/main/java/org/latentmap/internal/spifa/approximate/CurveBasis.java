package org.latentmap.internal.spifa.approximate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Survey;

/**
 * The columns of a regression on the covariates: an intercept, and a group of columns for each covariate. A curve is a line
 * plus cosine waves whose prior sd falls with the square of their frequency, as in a cubic smoothing spline. Beyond the
 * surveyed values the waves stay constant. Every column but the intercept has mean 0 in the survey. Immutable.
 */
final class CurveBasis {
    private static final int WAVES = 5;

    /** How many quantiles stand for a covariate's distribution. */
    private static final int KNOTS = 9;

    /**
     * One column, before it is centred.
     *
     * @param value a function of a row of the factor model's design matrix
     */
    private record Column(int group, ToDoubleFunction<double[]> value) {}

    private final List<Column> columns = new ArrayList<>(List.of(new Column(0, row -> 1)));
    private final double[] centres;
    private final double[][] surveyed;

    /** A covariate that is not {@code used} gets no columns, and a number that is not {@code curved} gets a line. */
    CurveBasis(Survey survey, boolean used, Predicate<Covariate> curved) {
        List<double[]> rows = IntStream.range(0, survey.households())
                .mapToObj(survey::designOf)
                .toList();
        int first = 0;
        for (int group = 0; used && group < survey.covariates().size(); group++) {
            Covariate covariate = survey.covariates().get(group);
            boolean categorical = covariate.type() == Covariate.Type.CATEGORICAL;
            for (int own = 0; own < (categorical ? covariate.centres().length : 1); own++) {
                int column = first + own;
                columns.add(new Column(group, row -> row[column]));
            }
            if (!categorical && curved.test(covariate)) {
                addWaves(group, first, rows);
            }
            first += covariate.centres().length;
        }
        surveyed = columns.stream()
                .map(column -> rows.stream().mapToDouble(column.value()).toArray())
                .toArray(double[][]::new);
        centres = new double[surveyed.length];
        for (int c = 1; c < centres.length; c++) {
            centres[c] = Vectors.mean(surveyed[c]);
            Vectors.shift(surveyed[c], -centres[c]);
        }
    }

    private void addWaves(int group, int column, List<double[]> rows) {
        double[] sorted = rows.stream().mapToDouble(row -> row[column]).sorted().toArray();
        double[] knots = IntStream.range(0, KNOTS)
                .mapToDouble(k -> Vectors.quantile(sorted, k / (KNOTS - 1.0)))
                .distinct()
                .toArray();
        long distinct = Arrays.stream(sorted).distinct().limit(WAVES + 2).count();
        for (int wave = 1; wave <= distinct - 2; wave++) {
            double frequency = wave * Math.PI;
            double size = Math.min(1, 4.0 / (wave * wave));
            columns.add(new Column(group, row -> size * Math.cos(frequency * along(knots, row[column]))));
        }
    }

    /**
     * Where a value lies in the survey, from 0 to 1: half way between its place on the covariate's own scale and its rank.
     * The rank keeps a few extreme values from taking up all the waves.
     */
    private static double along(double[] knots, double value) {
        int last = knots.length - 1;
        double within = Math.max(knots[0], Math.min(knots[last], value));
        int below = 0;
        while (below < last - 1 && within > knots[below + 1]) {
            below++;
        }
        double rank = (below + (within - knots[below]) / (knots[below + 1] - knots[below])) / last;
        return (rank + (within - knots[0]) / (knots[last] - knots[0])) / 2;
    }

    /** By column, then household. */
    double[][] surveyed() {
        return surveyed;
    }

    int[] groups() {
        return columns.stream().mapToInt(Column::group).toArray();
    }

    /** The columns after the intercept, at a row of the factor model's design matrix. */
    double[] at(double[] row) {
        double[] values = new double[centres.length - 1];
        Arrays.setAll(values, c -> columns.get(c + 1).value().applyAsDouble(row) - centres[c + 1]);
        return values;
    }
}
