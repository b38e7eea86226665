package org.latentmap.internal.index;

import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.run.Words;

/**
 * The spatially hierarchical factor model of Lopes, Schmidt, Salazar, Gómez and Achkar (2012, Annals of Applied
 * Statistics 6:284), or one of its comparators. For indicator k of tract j in city i,
 *
 * <pre>y = mu[k] + beta[k] f + sigma[k] e,   f = theta[i] + CAR effect + noise,   beta[first] = 1.</pre>
 *
 * The city effects theta have mean 0, as the paper's theta0 cannot be told from mu.
 *
 * @param phi the CAR effects of city i have precision (I + phi (D - W)) / tau[i]²
 */
public record IndexModel(Variant variant, double phi) {
    // On the scale of standardised indicators.
    static final double INTERCEPT_SD = 3;
    static final double LOADING_SD = 2;
    static final LogNormalPrior SD = new LogNormalPrior(0.5, 0.75);

    /** The paper's four. */
    public enum Variant {
        /** Matérn city effects and CAR tract effects. */
        SHFM,
        /** Independent city effects, and no CAR. */
        UHFM,
        /** City means alone, with Matérn city effects. */
        ASFM,
        /** City means alone, with independent city effects. */
        AFM
    }

    /** Whether it is fitted to {@link IndexData#aggregated}, where the index is the city effect. */
    public boolean aggregates() {
        return variant == Variant.ASFM || variant == Variant.AFM;
    }

    public boolean hasCar() {
        return variant == Variant.SHFM;
    }

    public boolean hasField(IndexData data) {
        return data.cities().size() > 1 && (variant == Variant.SHFM || variant == Variant.ASFM);
    }

    /** Such as "SHFM, phi 5". */
    public String label() {
        return variant + (hasCar() ? ", phi " + Words.digits(phi, 6) : "");
    }
}
