package org.latentmap.internal.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Saves or restores a sampler's state. One method of each class does both, so the two cannot drift apart: every call
 * returns, or overwrites its array with, what was passed when saving and what was saved when restoring.
 */
public interface StateCodec {
    void doubles(double[] values);

    void floats(float[] values);

    default double number(double value) {
        double[] one = {value};
        doubles(one);
        return one[0];
    }

    default int count(int value) {
        return (int) number(value);
    }

    default boolean flag(boolean value) {
        return count(value ? 1 : 0) == 1;
    }

    /** All 64 bits, which one double could not hold. */
    default long bits(long value) {
        long high = count((int) (value >>> Integer.SIZE));
        return (high << Integer.SIZE) | Integer.toUnsignedLong(count((int) value));
    }

    default void rows(double[]... rows) {
        Arrays.stream(rows).forEach(this::doubles);
    }

    /** Restoring replaces the list's members by blanks that have been through {@code each}. */
    default <T> void list(List<T> members, Supplier<T> blank, UnaryOperator<T> each) {
        int size = count(members.size());
        members.subList(Math.min(size, members.size()), members.size()).clear();
        while (members.size() < size) {
            members.add(blank.get());
        }
        members.replaceAll(each);
    }

    /** Arrays of one length. */
    default void rows(List<double[]> rows, int length) {
        list(rows, () -> new double[length], row -> {
            doubles(row);
            return row;
        });
    }
}
