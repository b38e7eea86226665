package org.latentmap.internal.index;

import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.areal.LogDeterminant;
import org.latentmap.internal.areal.ShiftedForm;
import org.latentmap.internal.areal.SparseFactor;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.AdaptiveMetropolis;
import org.latentmap.internal.sampler.StateCodec;

/**
 * The tracts of one city. With r the evidence less the city's effect, and s its error variance,
 * r ~ N(0, tau² Q⁻¹ + v I), where Q = I + phi (D - W) and v = omega + s. That covariance is v Q⁻¹ (Q + kappa I), with
 * kappa = tau² / v, so its density needs only Q + kappa I.
 */
final class TractStep {
    private final int city;
    private final int[] members;
    private final double phi;
    private final Graph graph;
    private final SparseFactor factor;
    private final LogDeterminant determinant;
    private final boolean hasCar;
    private final AdaptiveMetropolis walk;

    /** The graph is that of all tracts. */
    TractStep(int city, int[] members, IndexData data, IndexModel model, Graph all) {
        this.city = city;
        this.members = members;
        phi = model.phi();
        hasCar = model.hasCar();
        graph = all.among(members);
        factor = IndexFit.car(data, all, members);
        determinant = new LogDeterminant(factor);
        walk = new AdaptiveMetropolis(hasCar ? 2 : 1);
    }

    /** Draws tau and omega, with the CAR effects and the index integrated out. */
    void drawScales(IndexState state, IndexState.Evidence evidence, boolean adapting, RandomGenerator random) {
        double[] residuals = residuals(state, evidence);
        ShiftedForm form = ShiftedForm.of(graph, phi, residuals);
        ToDoubleFunction<double[]> logDensity = logSds -> {
            double prior = IndexModel.SD.logDensity(logSds[0]) + (hasCar ? IndexModel.SD.logDensity(logSds[1]) : 0);
            double variance = Math.exp(2 * logSds[0]) + evidence.variance(members);
            double kappa = hasCar && Double.isFinite(prior) ? Math.exp(2 * logSds[1]) / variance : 0;
            double smoothing = kappa > 0 ? determinant.at(Math.log(phi / (1 + kappa))) : 0;
            return prior
                    - 0.5
                            * (members.length * Math.log(variance * (1 + kappa))
                                    + smoothing
                                    + (form.squares() - kappa * form.at(kappa)) / variance);
        };
        walk.move(state.cityLogSds[city], logDensity, 20, adapting, random);
    }

    /** Draws the CAR effects with the index integrated out, and then the index. */
    void drawIndex(IndexState state, IndexState.Evidence evidence, RandomGenerator random) {
        double[] residuals = residuals(state, evidence);
        double noise = Math.exp(2 * state.cityLogSds[city][0]);
        double variance = noise + evidence.variance(members);
        double[] smooth = new double[members.length];
        if (hasCar) {
            double tau = Math.exp(state.cityLogSds[city][1]);
            double kappa = tau * tau / variance;
            double[] half = factor.factor(1 + kappa, phi, phi).forward(residuals);
            Vectors.scale(half, kappa);
            Vectors.addScaled(half, tau, Vectors.gaussian(half.length, random));
            smooth = factor.back(half);
        }
        double trust = noise / variance;
        double sd = Math.sqrt(trust * evidence.variance(members));
        for (int j = 0; j < members.length; j++) {
            state.index[members[j]] = state.cityEffects[city]
                    + smooth[j]
                    + trust * (residuals[j] - smooth[j])
                    + sd * random.nextGaussian();
        }
    }

    private double[] residuals(IndexState state, IndexState.Evidence evidence) {
        double[] residuals = Vectors.select(evidence.estimates(), members);
        Vectors.shift(residuals, -state.cityEffects[city]);
        return residuals;
    }

    void persist(StateCodec codec) {
        walk.persist(codec);
    }
}
