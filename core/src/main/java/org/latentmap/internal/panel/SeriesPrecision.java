package org.latentmap.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * A precision matrix of one region's series, which has variable k of time t at t * variables + k. It is the same block at
 * each time, plus some terms of rank one, and is never formed in full. Immutable.
 */
final class SeriesPrecision {
    /** The matrix weight * vector vector'. */
    private record Term(double weight, double[] vector) {}

    private final double[][] block;
    private final List<Term> terms;

    /** By row: its entries in the columns of its own time, with the terms. */
    private final double[][] withinTime;

    private SeriesPrecision(double[][] block, List<Term> terms, double[][] withinTime) {
        this.block = block;
        this.terms = terms;
        this.withinTime = withinTime;
    }

    /**
     * Sigma⁻¹, where Sigma is the covariance of the series of a region whose entry of Phi is 1, with the factors integrated
     * out. By Woodbury's identity it is Psi⁻¹ at each time, less H'H, where H is what {@link Smoother#halfSolved} applies.
     */
    static SeriesPrecision of(PanelParameters parameters, int times) {
        Smoother smoother = new Smoother(parameters, times);
        double[][] block = smoother.noisePrecision;
        double[][] withinTime = new double[times * block.length][];
        Arrays.setAll(withinTime, row -> block[row % block.length]);
        SeriesPrecision precision = new SeriesPrecision(block, List.of(), withinTime);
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
        return new SeriesPrecision(block, more, entries);
    }

    /** A new vector: this matrix times the series. */
    double[] times(double[] series) {
        double[] product = new double[series.length];
        for (int row = 0; row < product.length; row++) {
            int own = row % block.length;
            for (int k = 0; k < block.length; k++) {
                product[row] += block[own][k] * series[row - own + k];
            }
        }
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
