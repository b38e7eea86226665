package org.latentmap.internal.model;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.latentmap.internal.run.BadInputException;

/**
 * A spatial item factor model (Chacón-Montalván et al., "Mapping food insecurity in the Brazilian Amazon using a spatial
 * item factor analysis model"):
 *
 * <pre>
 * P(household i says yes to item j) = Phi(easiness[j] + sum over k of loading[j,k] theta[i,k])
 * theta[i,k] = field_sd[k] w[k](place of i) + v[i,k],   v[i] ~ N(0, correlation)
 * </pre>
 *
 * @param priors for easiness and loadings, by variable name or stem; the rest are standard normal
 * @param lkj the shape of the LKJ prior on the correlation
 * @param standardize whether results are rescaled so that each factor has variance 1
 */
public record ModelSpec(List<FactorSpec> factors, Map<String, NormalPrior> priors, double lkj, boolean standardize) {
    /** The paper's value. */
    public static final double DEFAULT_LKJ = 1.5;

    public static final int MOST_FACTORS = 12;

    public ModelSpec {
        factors = List.copyOf(factors);
        priors = Collections.unmodifiableMap(new TreeMap<>(priors));
        if (factors.isEmpty() || factors.size() > MOST_FACTORS) {
            throw new BadInputException("A model needs 1 to " + MOST_FACTORS + " factors, not " + factors.size() + ".");
        }
        Set<String> names = new HashSet<>();
        for (FactorSpec factor : factors) {
            if (!names.add(factor.name())) {
                throw new BadInputException("Two factors are named '" + factor.name() + "'; rename one.");
            }
        }
        if (!(Double.isFinite(lkj) && lkj > 0)) {
            throw new BadInputException("The correlation's prior needs a finite lkj above 0, not " + lkj + ".");
        }
        Identification.require(factors);
    }

    /** The paper's priors, with results on the unit-variance scale. */
    public static ModelSpec of(List<FactorSpec> factors) {
        return new ModelSpec(factors, Map.of(), DEFAULT_LKJ, true);
    }

    public NormalPrior prior(String variable) {
        return priors.getOrDefault(variable, priors.getOrDefault(Variables.stem(variable), NormalPrior.STANDARD));
    }

    public List<FactorSpec> spatialFactors() {
        return factors.stream().filter(factor -> factor.field() != null).toList();
    }
}
