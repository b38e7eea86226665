package org.latentmap.internal.survey;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.latentmap.internal.simd.Lanes;

/**
 * Every household's answer to one item.
 *
 * @param values as {@link Survey#answers} has them, with NaN for a missing one
 * @param offsets what is added to each household's predictor: the log of its effort, or 0
 */
public record ItemAnswers(float[] values, double[] offsets) {
    /** With no offsets. */
    public ItemAnswers(float[] values) {
        this(values, new double[values.length]);
    }

    /** The answers that are not missing. */
    public double[] given() {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> values[i])
                .filter(Double::isFinite)
                .toArray();
    }

    /** The offsets of those answers. */
    public double[] givenOffsets() {
        return IntStream.range(0, values.length)
                .filter(i -> !Float.isNaN(values[i]))
                .mapToDouble(i -> offsets[i])
                .toArray();
    }

    /** How many households gave each of so many categories. */
    public int[] frequencies(int categories) {
        int[] frequencies = new int[categories];
        for (double category : given()) {
            frequencies[(int) category]++;
        }
        return frequencies;
    }

    /** The answers recoded for an inner loop, and padded with missing ones to a length that {@link Lanes} takes. */
    float[] padded(DoubleUnaryOperator code, float missing) {
        float[] codes = new float[Lanes.padded(values.length)];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = i >= values.length || Float.isNaN(values[i]) ? missing : (float) code.applyAsDouble(values[i]);
        }
        return codes;
    }
}
