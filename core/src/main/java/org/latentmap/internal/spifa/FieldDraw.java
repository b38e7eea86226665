package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.RunningMoments;

/**
 * One posterior draw of a factor's spatial part, on the reported scale.
 *
 * @param iteration its place in its chain's draws, from 0
 * @param values one per place
 */
public record FieldDraw(int iteration, double sd, double rangeMetres, float[] values) {
    static FieldDraw of(int iteration, double sd, double rangeMetres, double[] field, double multiplier) {
        float[] values = new float[field.length];
        for (int place = 0; place < field.length; place++) {
            values[place] = (float) (multiplier * field[place]);
        }
        return new FieldDraw(iteration, sd, rangeMetres, values);
    }

    /**
     * Shifts and scales a thinned sample, place by place, to the mean and sd of all draws. This moment matching removes most
     * of the Monte Carlo error that thinning adds to a map. The values are overwritten.
     */
    static List<FieldDraw> matched(List<FieldDraw> kept, RunningMoments all) {
        int places = kept.get(0).values.length;
        RunningMoments own = new RunningMoments(places);
        double[] values = new double[places];
        for (FieldDraw draw : kept) {
            Arrays.setAll(values, place -> draw.values[place]);
            own.add(values);
        }
        Arrays.setAll(values, place -> own.sd(place) > 0 ? all.sd(place) / own.sd(place) : 1);
        for (FieldDraw draw : kept) {
            for (int place = 0; place < places; place++) {
                draw.values[place] = (float) (all.mean(place) + values[place] * (draw.values[place] - own.mean(place)));
            }
        }
        return kept;
    }
}
