package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;

/** Phi, the covariance between regions, in one chain. Every vector has an entry for each region. */
interface RegionCovariance {
    static RegionCovariance of(PanelData data, PanelModel model) {
        return model.hasFreeCovariance()
                ? new FreeCovariance(data.regions().size(), model.regionDegrees(data))
                : new CarCovariance(data, model.spatial() == PanelModel.Spatial.SPARSE);
    }

    /**
     * Draws Phi, when the likelihood is |Phi|^(-n / 2) exp(-tr(Phi⁻¹ S) / 2). S is the sum of the outer products of the n
     * added vectors, less those of the subtracted ones.
     */
    void update(double[][] added, double[][] subtracted, RandomGenerator random);

    /** A new draw from N(0, Phi). */
    double[] draw(RandomGenerator random);

    /** Draws the values that the data lack, in place. */
    void drawMissing(PanelData data, Smoother smoother, double[][] values, RandomGenerator random);

    /** What the other parameters' posterior needs of the data, as long as Phi and the values stay as they are. */
    Function<Smoother, Whitened> observe(double[][] values);

    /**
     * The data with Phi taken out.
     *
     * @param rows laid out as the data, whose inner products are those under Phi⁻¹ or its expectation
     * @param logDensity the terms of the log density that have the data or Phi in them; empty if they are the quadratic ones of the rows
     */
    record Whitened(double[][] rows, OptionalDouble logDensity) {}

    /** Its log prior, unless it is integrated out. */
    double logPrior();

    /** Draws the factors, on the scale on which their innovations have covariance Phi. */
    default double[][] drawFactors(Smoother smoother, double[][] values, RandomGenerator random) {
        double[][] factors = smoother.halfSolved(values);
        Arrays.stream(factors).forEach(row -> Vectors.addScaled(row, 1, draw(random)));
        smoother.factor.back(factors);
        return factors;
    }

    /** The mean of Phi's diagonal, which the reported values take as 1. */
    double meanVariance();

    /** The values of its variables in {@link PanelLayout#variables}. */
    double[] reported();

    void persist(StateCodec codec);
}
