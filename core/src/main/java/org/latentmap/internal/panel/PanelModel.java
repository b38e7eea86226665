package org.latentmap.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The spatial panel factor model of Leorato and Mezzetti, "A Bayesian factor model for spatial panel data with a
 * separable covariance approach". At time t, the regions-by-variables matrix is
 *
 * <pre>X(t) = F(t) Lambda' + E(t),   Cov(E) = Phi ⊗ Psi.</pre>
 *
 * Each column of F is a stationary autoregression whose innovations have covariance q² Phi. The paper has q = 1 for all.
 * Its errors E(t) are new at each time; {@link LastingErrors} describes the other kind.
 *
 * @param leads for each factor, the variable whose loading on it is 1, and on later factors 0
 * @param common whether all factors have the same autoregression
 * @param horizon how many further times to forecast
 */
public record PanelModel(List<Integer> leads, int lags, boolean common, Spatial spatial, Errors errors, int horizon) {
    /**
     * The precision of each free loading's normal prior, for standardised variables. The paper's covariance of 100 Psi
     * expects the loadings of noisy variables to be many times the lead's, and in a small panel they then grow until
     * the lead no longer sets the direction.
     */
    static final double LOADING_PRECISION = 1;

    /**
     * The prior of a factor's stationary sd, in sds of its lead. It replaces the paper's fixed scale. If it is much
     * wider, the free Psi absorbs what the variables share, and the factor shrinks to nothing.
     */
    static final LogNormalPrior FACTOR_SD = new LogNormalPrior(0.7, 0.3);

    /**
     * A variable leads a factor only if the part of its loadings that earlier leads do not explain is at least this
     * share of the largest such part.
     */
    private static final double DISTINCT = 0.6;

    /** What Phi is. */
    public enum Spatial {
        /** Any covariance, with an inverse Wishart prior. */
        FREE,
        /** The same, with a firmer prior if the errors last through time. */
        GUARDED,
        /** That of a proper CAR. */
        SPARSE,
        /** The identity. */
        NONE
    }

    /** How the errors run through time. */
    public enum Errors {
        /** An autoregression for each variable, with a nearly diagonal Psi and factors that summarise the variables. */
        LASTING,
        /** New at each time, with a free Psi, as in the paper. */
        FRESH
    }

    /**
     * For fresh errors, Psi is inverse Wishart with this times I as its scale, and two more degrees of freedom than variables, so that its
     * inverse has mean 10 I. A smaller scale favours a nearly singular Psi wherever the data cannot tell noise from factors.
     */
    static double noiseScale(int variables) {
        return 0.1 * (variables + 2);
    }

    public int factors() {
        return leads.size();
    }

    public PanelModel withLeads(List<Integer> others) {
        return new PanelModel(others, lags, common, spatial, errors, horizon);
    }

    public boolean hasLastingErrors() {
        return errors == Errors.LASTING;
    }

    public boolean hasFreeCovariance() {
        return spatial == Spatial.FREE || spatial == Spatial.GUARDED;
    }

    /**
     * Whether the data show errors that persist through time, whatever the model takes them to be. That is judged by the
     * residuals from as many principal components as there are factors: their lag-one autocorrelation must exceed 0.5.
     */
    public boolean errorsLast(PanelData data) {
        int count = data.variables().size();
        double[][] axes = Matrices.principalAxes(data.covariance(), count);
        double[][] values = data.filled();
        double lagged = 0;
        double squares = 0;
        for (double[] axis : Arrays.copyOfRange(axes, factors(), count)) {
            double[][] left = new double[data.times()][data.regions().size()];
            double length = Math.sqrt(Vectors.dot(axis, axis)) + 1e-12;
            IntStream.range(0, values.length)
                    .forEach(row -> Vectors.addScaled(left[row / count], axis[row % count] / length, values[row]));
            for (int t = 1; t < left.length; t++) {
                lagged += Vectors.dot(left[t], left[t - 1]);
                squares += (Vectors.dot(left[t], left[t]) + Vectors.dot(left[t - 1], left[t - 1])) / 2;
            }
        }
        return lagged > 0.5 * squares;
    }

    /**
     * The degrees of freedom of a free Phi's inverse Wishart prior, for N regions, T times and K variables. With the
     * paper's N + 2, Phi can absorb each variable's lasting pattern across the regions, and the loadings then describe
     * only what is left. Such a solution has the higher posterior density as long as the degrees are below T (N - K).
     */
    int regionDegrees(PanelData data) {
        int regions = data.regions().size();
        return regions + 2 + (spatial == Spatial.GUARDED && errorsLast(data) ? data.times() * regions : 0);
    }

    /** Whether this loading is estimated. */
    boolean isFree(int variable, int factor) {
        int led = leads.indexOf(variable);
        return led < 0 || led > factor;
    }

    /**
     * The given leads, and then the first variables in order, as in the paper. One that mostly repeats earlier leads is
     * passed over, since a factor that it led would rest on its noise.
     */
    public static List<Integer> leads(PanelData data, int factors, List<Integer> given) {
        double[][] rest = Matrices.transposed(Matrices.principalAxes(data.covariance(), factors));
        List<Integer> leads = new ArrayList<>();
        while (leads.size() < factors) {
            double[] lengths = Arrays.stream(rest)
                    .mapToDouble(own -> Math.sqrt(Vectors.dot(own, own)))
                    .toArray();
            int[] open = IntStream.range(0, rest.length)
                    .filter(k -> !leads.contains(k))
                    .toArray();
            double longest = Arrays.stream(Vectors.select(lengths, open)).max().orElseThrow();
            int lead = leads.size() < given.size()
                    ? given.get(leads.size())
                    : Arrays.stream(open)
                            .filter(k -> lengths[k] >= DISTINCT * longest)
                            .findFirst()
                            .orElseThrow();
            leads.add(lead);
            takeOut(rest, lead);
        }
        return leads;
    }

    /** One step of Gram and Schmidt on the rows. Returns each row's part along the lead's. */
    static double[] takeOut(double[][] rows, int lead) {
        double[] direction = rows[lead].clone();
        Vectors.scale(direction, 1 / Math.sqrt(Vectors.dot(direction, direction) + 1e-12));
        double[] parts = Arrays.stream(rows)
                .mapToDouble(row -> Vectors.dot(row, direction))
                .toArray();
        IntStream.range(0, rows.length).forEach(k -> Vectors.addScaled(rows[k], -parts[k], direction));
        return parts;
    }
}
