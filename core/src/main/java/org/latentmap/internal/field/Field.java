package org.latentmap.internal.field;

import org.latentmap.internal.simd.Lanes;

/**
 * A Gaussian field of variance 1 at the surveyed places, written as
 *
 * <pre>values = L(range) white</pre>
 *
 * <p>Here the white noise is a vector of independent standard normals, and L is the lower Cholesky factor of the
 * places' correlation matrix, or an approximation to it. L is computed only at a series of ranges and interpolated
 * between them, so a sampler can move the range without factoring a matrix. Thread-safe.
 */
public interface Field {
    /** The number of places. */
    int size();

    /** Returns a new transform with its own working memory. Each thread needs its own. */
    Transform newTransform();

    /**
     * Returns a bundle that computes several fields with these places and this kernel at once, up to
     * {@link FieldBundle#MAX_MEMBERS}. Each thread needs its own.
     */
    default FieldBundle newBundle(int members, Lanes lanes) {
        return new PlainBundle(this, members, size());
    }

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

        /**
         * Overwrites {@code white} with L⁻¹ values, at the first {@code places} places only. Since L is lower
         * triangular, the later values play no part.
         */
        void whiten(double[] values, double[] white, int places);

        /**
         * Applies the chain rule to {@link #whiten}. It differentiates f(white) - log det L over the first
         * {@code places} places, which is the log density of their values if f is that of their white noise.
         *
         * @param gradient the gradient of f with respect to white; overwritten with the gradient with respect to the
         *     values
         * @return the derivative with respect to the log range, with the values held fixed
         */
        double pullBackWhitening(double[] values, double[] white, double[] gradient, int places);

        /** The log determinant of the block of L that belongs to the first {@code places} places. */
        double logDeterminant(int places);
    }
}
