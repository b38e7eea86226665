package org.latentmap.internal.numeric;

/** The median by Hoare's selection, in linear time on average, for loops in which a sort would cost too much. */
public final class Median {
    private Median() {}

    /** It reorders the values, of which there must be at least one. Of two middle values it gives the upper. */
    public static double select(double[] values) {
        int middle = values.length / 2;
        int from = 0;
        int to = values.length - 1;
        while (from < to) {
            double pivot = values[middle];
            int low = from;
            int high = to;
            while (low <= high) {
                while (values[low] < pivot) {
                    low++;
                }
                while (values[high] > pivot) {
                    high--;
                }
                if (low <= high) {
                    double swapped = values[low];
                    values[low++] = values[high];
                    values[high--] = swapped;
                }
            }
            from = high < middle ? low : from;
            to = middle < low ? high : to;
        }
        return values[middle];
    }
}
