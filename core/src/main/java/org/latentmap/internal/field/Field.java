package org.latentmap.internal.field;

/**
 * A Gaussian field of unit variance at the places, written as values = L(range) white, with white standard normal. L is
 * lower triangular, and is interpolated between ranges at which it was factored beforehand. Thread-safe.
 */
public interface Field {
    /** A view for one thread, with its own scratch memory. */
    Transform newTransform();

    /** Multiplication by L, its inverse and its transpose. All arrays have one entry per place. */
    interface Transform {
        /** Sets the range for the calls that follow. */
        void moveTo(double logRange);

        /** Overwrites {@code values} with L white. */
        void colour(double[] white, double[] values);

        /**
         * Applies the chain rule to the last {@link #colour} call.
         *
         * @param valueGradient a gradient with respect to the values; destroyed
         * @param whiteGradient overwritten with the gradient with respect to white
         * @return the derivative with respect to the log range, white held fixed
         */
        double pullBack(double[] valueGradient, double[] whiteGradient);

        /** Overwrites {@code white} with the inverse of L times the values. */
        void whiten(double[] values, double[] white);

        double logDeterminant();
    }
}
