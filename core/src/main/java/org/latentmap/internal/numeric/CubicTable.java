package org.latentmap.internal.numeric;

import java.util.function.DoubleUnaryOperator;

/**
 * A fast approximation to a smooth function, by cubic Hermite interpolation on pieces of width 1/32. Each piece matches
 * the function and its derivative at both ends. {@link #slope} is the exact derivative of {@link #value}, so a log
 * density and its gradient agree with each other. Both need an x that the table {@link #covers}.
 *
 * @param coefficients four for each piece: those of 1, t, t² and t³, where t runs from 0 to 1 across it
 */
record CubicTable(double low, int pieces, double[] coefficients) {
    private static final int PER_UNIT = 32;

    static CubicTable of(int low, int high, DoubleUnaryOperator function, DoubleUnaryOperator derivative) {
        int pieces = (high - low) * PER_UNIT;
        double[] table = new double[4 * pieces];
        for (int piece = 0; piece < pieces; piece++) {
            double left = low + (double) piece / PER_UNIT;
            double right = left + 1.0 / PER_UNIT;
            double rise = function.applyAsDouble(right) - function.applyAsDouble(left);
            double leftSlope = derivative.applyAsDouble(left) / PER_UNIT;
            double rightSlope = derivative.applyAsDouble(right) / PER_UNIT;
            table[4 * piece] = function.applyAsDouble(left);
            table[4 * piece + 1] = leftSlope;
            table[4 * piece + 2] = 3 * rise - 2 * leftSlope - rightSlope;
            table[4 * piece + 3] = leftSlope + rightSlope - 2 * rise;
        }
        return new CubicTable(low, pieces, table);
    }

    boolean covers(double x) {
        double position = (x - low) * PER_UNIT;
        return position >= 0 && position < pieces;
    }

    double value(double x) {
        double position = (x - low) * PER_UNIT;
        double floor = Math.floor(position);
        double t = position - floor;
        int at = 4 * (int) floor;
        return coefficients[at] + t * (coefficients[at + 1] + t * (coefficients[at + 2] + t * coefficients[at + 3]));
    }

    double slope(double x) {
        double position = (x - low) * PER_UNIT;
        double floor = Math.floor(position);
        double t = position - floor;
        int at = 4 * (int) floor;
        return PER_UNIT * (coefficients[at + 1] + t * (2 * coefficients[at + 2] + t * 3 * coefficients[at + 3]));
    }
}
