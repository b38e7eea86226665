package org.latentmap.internal.areal;

import java.util.stream.DoubleStream;
import org.latentmap.internal.numeric.Vectors;

/**
 * r'(Q + shift I)⁻¹ r for one vector r and any shift above 0, where Q = I + phi (D - W). One Lanczos run serves every
 * shift: the form is a continued fraction of its coefficients (Golub and Meurant 2010, "Matrices, moments and quadrature").
 */
public record ShiftedForm(double squares, double[] diagonal, double[] offSquared) {
    /** Q's eigenvalues are at least 1, so the squared residual at no shift bounds the error at any. It is relative to r'r. */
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

    public double at(double shift) {
        double tail = 0;
        for (int i = diagonal.length - 1; i >= 0; i--) {
            tail = 1 / (diagonal[i] + shift - offSquared[i] * tail);
        }
        return squares * tail;
    }
}
