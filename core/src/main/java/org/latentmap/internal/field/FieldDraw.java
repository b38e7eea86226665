package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.numeric.Vectors;

/**
 * One posterior draw of a field. Its sd and values are in the units that users see for the first factor that takes the
 * field.
 *
 * @param values the field's value at each place
 */
public record FieldDraw(double sd, double rangeMetres, float[] values) {
    /** Returns the draw whose values are the field times the multiplier, rounded to single precision. */
    public static FieldDraw of(double sd, double rangeMetres, double[] field, double multiplier) {
        float[] values = new float[field.length];
        for (int place = 0; place < field.length; place++) {
            values[place] = (float) (multiplier * field[place]);
        }
        return new FieldDraw(sd, rangeMetres, values);
    }

    /**
     * Shifts and scales the kept draws so that, at each place, they have the mean and sd of all the draws that were
     * made. This moment matching removes most of the Monte Carlo error that a map would get from using few draws. It
     * overwrites the kept draws' values, and returns the same list.
     */
    public static List<FieldDraw> matched(List<FieldDraw> kept, RunningMoments all) {
        int places = kept.get(0).values.length;
        RunningMoments own = moments(kept);
        double[] values = new double[places];
        Arrays.setAll(values, place -> own.sd(place) > 0 ? all.sd(place) / own.sd(place) : 1);
        for (FieldDraw draw : kept) {
            for (int place = 0; place < places; place++) {
                draw.values[place] = (float) (all.mean(place) + values[place] * (draw.values[place] - own.mean(place)));
            }
        }
        return kept;
    }

    public double weightedSum(double[] weights) {
        double sum = 0;
        for (int place = 0; place < values.length; place++) {
            sum += weights[place] * values[place];
        }
        return sum;
    }

    public static double[] rangesMetres(List<FieldDraw> draws) {
        return draws.stream().mapToDouble(FieldDraw::rangeMetres).toArray();
    }

    public static double medianRangeMetres(List<FieldDraw> draws) {
        return Vectors.quantile(Vectors.sorted(rangesMetres(draws)), 0.5);
    }

    /** Returns copies of the chosen draws, {@link #matched} to the means and sds of all the draws. */
    public static List<FieldDraw> thinned(List<FieldDraw> draws, int[] chosen) {
        List<FieldDraw> copies = Arrays.stream(chosen)
                .mapToObj(draws::get)
                .map(draw -> new FieldDraw(draw.sd, draw.rangeMetres, draw.values.clone()))
                .toList();
        return matched(copies, moments(draws));
    }

    private static RunningMoments moments(List<FieldDraw> draws) {
        double[] values = new double[draws.get(0).values.length];
        RunningMoments moments = new RunningMoments(values.length);
        for (FieldDraw draw : draws) {
            Arrays.setAll(values, place -> draw.values[place]);
            moments.add(values);
        }
        return moments;
    }
}
