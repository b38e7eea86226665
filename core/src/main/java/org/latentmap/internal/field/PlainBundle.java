package org.latentmap.internal.field;

import java.util.Arrays;

/**
 * A bundle that computes its members one after another, in double precision. It serves fields that have no vectorised
 * bundle.
 */
final class PlainBundle implements FieldBundle {
    private final PartlyCentred[] fields;
    private final double[][] coordinates;
    private final double[][] units;
    private final double[][] unitSlopes;
    private final double[] logRangeSlopes;
    private final double[] work;

    PlainBundle(Field field, int members, int places) {
        fields = new PartlyCentred[members];
        Arrays.setAll(fields, member -> new PartlyCentred(field.newTransform(), places));
        coordinates = new double[members][places];
        units = new double[members][places];
        unitSlopes = new double[members][places];
        logRangeSlopes = new double[members];
        work = new double[places];
    }

    @Override
    public void moveTo(int member, double logSd, double logRange, Parametrisation parametrisation) {
        fields[member].moveTo(logSd, logRange);
        fields[member].use(parametrisation);
    }

    @Override
    public void decode(double[] position, int from) {
        for (int member = 0; member < fields.length; member++) {
            System.arraycopy(position, from + member * work.length, coordinates[member], 0, work.length);
            fields[member].decode(coordinates[member], units[member]);
            Arrays.fill(unitSlopes[member], 0);
        }
    }

    @Override
    public void read(int member, int[] places, float[] values) {
        for (int i = 0; i < places.length; i++) {
            values[i] = (float) units[member][places[i]];
        }
    }

    @Override
    public void addSlopes(int member, int[] places, float[] slopes) {
        for (int i = 0; i < places.length; i++) {
            unitSlopes[member][places[i]] += slopes[i];
        }
    }

    @Override
    public void pullBack(double[] position, double[] gradient, int from) {
        for (int member = 0; member < fields.length; member++) {
            logRangeSlopes[member] = fields[member].pullBack(coordinates[member], unitSlopes[member], work);
            System.arraycopy(work, 0, gradient, from + member * work.length, work.length);
        }
    }

    @Override
    public double logRangeSlope(int member) {
        return logRangeSlopes[member];
    }

    @Override
    public double logSdSlope(int member) {
        return fields[member].logSdSlope();
    }
}
