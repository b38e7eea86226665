package org.latentmap.internal.spifa;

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
}
