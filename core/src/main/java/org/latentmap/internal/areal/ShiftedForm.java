package org.latentmap.internal.areal;

import java.util.stream.DoubleStream;
import org.latentmap.internal.numeric.Vectors;

/**
 * The quadratic form r'(Q + shift I)⁻¹ r as a function of the shift, for a fixed vector r and the CAR precision Q = I +
 * phi (D - W). A sampler can thus try many shifts without factoring a matrix for each.
 *
 * <p>Lanczos's iteration, started at r, reduces Q to a small tridiagonal matrix T. Shifting Q shifts T alike, so the
 * form is r'r times the first entry of (T + shift I)⁻¹, which is a continued fraction (Golub and Meurant 2010,
 * "Matrices, moments and quadrature").
 *
 * @param squares r'r
 * @param diagonal the diagonal of T
 * @param offSquared the squares of the entries beside that diagonal
 */
public record ShiftedForm(double squares, double[] diagonal, double[] offSquared) {
    /**
     * The iteration stops when the squared residual of solving Q x = r falls to this share of r'r. Since Q's
     * eigenvalues are at least 1, that also bounds the error of the form, relative to r'r, at every shift.
     */
    private static final double TOLERANCE = 1e-9;

    public static ShiftedForm of(Graph graph, double phi, double[] vector) {
        double squares = Vectors.dot(vector, vector);
        DoubleStream.Builder diagonal = DoubleStream.builder();
        DoubleStream.Builder offSquared = DoubleStream.builder();
        double[] previous = new double[vector.length];
        double[] current = vector.clone();
        double off = squares;
        double pivot = Double.POSITIVE_INFINITY;
        for (double residual = 1; residual > TOLERANCE && off > 0; residual *= off / (pivot * pivot)) {
            Vectors.scale(current, 1 / Math.sqrt(off));
            double[] next = graph.carPrecisionTimes(phi, current);
            Vectors.addScaled(next, -Math.sqrt(off), previous);
            double own = Vectors.dot(next, current);
            Vectors.addScaled(next, -own, current);
            pivot = own - off / pivot;
            off = Vectors.dot(next, next);
            diagonal.add(own);
            offSquared.add(off);
            previous = current;
            current = next;
        }
        return new ShiftedForm(
                squares, diagonal.build().toArray(), offSquared.build().toArray());
    }

    /** Evaluates the form at a shift of 0 or more. */
    public double at(double shift) {
        double tail = 0;
        for (int i = diagonal.length - 1; i >= 0; i--) {
            tail = 1 / (diagonal[i] + shift - offSquared[i] * tail);
        }
        return squares * tail;
    }
}
