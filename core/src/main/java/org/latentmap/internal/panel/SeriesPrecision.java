package org.latentmap.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * A precision matrix of one region's series, which has variable k of time t at t * variables + k. It is the same block for
 * the errors' innovations at each time, plus some terms of rank one, and is never formed in full. Immutable.
 */
final class SeriesPrecision {
    /** The matrix weight * vector vector'. */
    private record Term(double weight, double[] vector) {}

    private final double[][] block;
    private final ErrorFilter filter;
    private final List<Term> terms;

    /** By row: its entries in the columns of its own time, with the terms. */
    private final double[][] withinTime;

    private SeriesPrecision(double[][] block, ErrorFilter filter, List<Term> terms, double[][] withinTime) {
        this.filter = filter;
        this.block = block;
        this.terms = terms;
        this.withinTime = withinTime;
    }

    /**
     * Sigma⁻¹, where Sigma is the covariance of the series of a region whose entry of Phi is 1, with the factors integrated
     * out. By Woodbury's identity it is the errors' precision, less H'H, where H is what {@link Smoother#halfSolved} applies.
     */
    static SeriesPrecision of(PanelParameters parameters, int times) {
        Smoother smoother = new Smoother(parameters, times);
        double[][] block = smoother.noisePrecision;
        double[][] withinTime = new double[times * block.length][block.length];
        ErrorFilter filter = parameters.filter();
        for (int row = 0; row < withinTime.length; row++) {
            int t = row / block.length;
            int k = row % block.length;
            double carried = t < times - 1 ? filter.rho()[k] : 0;
            Arrays.setAll(
                    withinTime[row],
                    l -> block[k][l] * (filter.weight(t, k) * filter.weight(t, l) + carried * filter.rho()[l]));
        }
        SeriesPrecision precision = new SeriesPrecision(block, filter, List.of(), withinTime);
        for (double[] row : smoother.halfSolved(Matrices.identity(withinTime.length))) {
            precision = precision.plus(-1, row);
        }
        return precision;
    }

    /** This matrix plus weight * vector vector'. */
    SeriesPrecision plus(double weight, double[] vector) {
        List<Term> more = new ArrayList<>(terms);
        more.add(new Term(weight, vector));
        double[][] entries = new double[withinTime.length][block.length];
        for (int row = 0; row < entries.length; row++) {
            int first = row - row % block.length;
            for (int k = 0; k < block.length; k++) {
                entries[row][k] = withinTime[row][k] + weight * vector[row] * vector[first + k];
            }
        }
        return new SeriesPrecision(block, filter, more, entries);
    }

    /** A new vector: this matrix times the series. */
    double[] times(double[] series) {
        double[] innovations = filter.apply(series);
        double[] weighted = new double[series.length];
        for (int row = 0; row < weighted.length; row++) {
            int own = row % block.length;
            for (int k = 0; k < block.length; k++) {
                weighted[row] += block[own][k] * innovations[row - own + k];
            }
        }
        double[] product = filter.applyTransposed(weighted);
        for (Term term : terms) {
            Vectors.addScaled(product, term.weight() * Vectors.dot(term.vector(), series), term.vector());
        }
        return product;
    }

    /** A new copy of one row. */
    double[] row(int row) {
        double[] unit = new double[withinTime.length];
        unit[row] = 1;
        return times(unit);
    }

    /** The entry of two values of the same time. */
    double withinTime(int row, int column) {
        return withinTime[row][column % block.length];
    }
}
