package org.latentmap.internal.panel;

import org.latentmap.internal.numeric.Vectors;

/**
 * The sampler's coordinates for a model with lasting errors. The loadings are those on factors of stationary variance 1,
 * and each entry below the root's diagonal is a multiple of its row's diagonal entry. A factor or an error that hardly
 * changes has innovations whose size the data leave open, and the plain coordinates would then form a funnel.
 */
final class StationaryCoordinates {
    private StationaryCoordinates() {}

    /** Turns the coordinates into the parameters, in place. */
    static void toParameters(PanelParameters values) {
        rescale(values, 1);
    }

    /** Turns the parameters into the coordinates, in place. */
    static void toCoordinates(PanelParameters values) {
        rescale(values, -1);
    }

    private static void rescale(PanelParameters values, int power) {
        double[] sds = values.stationarySds();
        for (int k = 0; k < values.root().length; k++) {
            for (int j = 0; j < sds.length; j++) {
                values.scaled()[k][j] *= power > 0 ? 1 / sds[j] : sds[j];
            }
            double[] row = values.root()[k];
            for (int l = 0; l < k; l++) {
                row[l] *= power > 0 ? row[k] : 1 / row[k];
            }
        }
    }

    /**
     * Turns derivatives by the parameters into derivatives by the coordinates, in place. Returns the log Jacobian of the
     * loadings' coordinates, whose derivatives it includes. The root's prior is a density in its coordinates already.
     */
    static double pullBack(PanelParameters now, PanelParameters slope) {
        double[] sds = now.stationarySds();
        int variables = now.root().length;
        double logJacobian = 0;
        for (int j = 0; j < sds.length; j++) {
            int free = variables - 1 - j;
            logJacobian -= free * Math.log(sds[j]);
            double byLogSize = free;
            for (int k = 0; k < variables; k++) {
                byLogSize += slope.scaled()[k][j] * now.scaled()[k][j];
                slope.scaled()[k][j] /= sds[j];
            }
            Vectors.addScaled(slope.partials()[j], -byLogSize, now.partials()[j]);
        }
        for (int k = 0; k < variables; k++) {
            double[] row = now.root()[k];
            for (int l = 0; l < k; l++) {
                slope.root()[k][k] += slope.root()[k][l] * row[l] / row[k];
                slope.root()[k][l] *= row[k];
            }
        }
        return logJacobian;
    }
}
