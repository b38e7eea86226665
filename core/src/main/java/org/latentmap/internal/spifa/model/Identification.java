package org.latentmap.internal.spifa.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/**
 * Checks that a pattern of loadings pins the factors down.
 *
 * <p>Correlated factors can be mixed into each other without changing the likelihood, unless the zeros forbid it. They
 * do when, for each factor, the items that do not load on it have loadings of full rank on the others (the rank
 * condition of confirmatory factor analysis). For free loadings that rank is the size of a largest matching of those
 * items to those factors. The m (m - 1) / 2 zeros that the SPIFA paper asks for suffice only for uncorrelated factors.
 */
final class Identification {
    private Identification() {}

    static void require(List<FactorSpec> factors) {
        for (FactorSpec factor : factors) {
            // A lone factor with no field has only the items' correlations to go by, and two items have just one.
            int fewest = factors.size() == 1 && factor.field() == null ? 3 : 2;
            if (factor.items().size() < fewest) {
                throw new BadInputException("The model is not identified: factor '" + factor.name() + "' has only "
                        + Words.count(factor.items().size(), "item") + " (" + Words.some(factor.items())
                        + "). Give it at least " + fewest + ".");
            }
        }
        for (FactorSpec factor : factors) {
            Map<String, FactorSpec> matched = new HashMap<>();
            for (FactorSpec other : factors) {
                if (!other.equals(factor) && !match(other, matched, new HashSet<>(factor.items()))) {
                    throw new BadInputException("The model is not identified: factors '" + other.name() + "' and '"
                            + factor.name() + "' cannot be told apart. Give '" + other.name()
                            + "' an item that loads on no other factor.");
                }
            }
        }
    }

    /** Matches the factor to one of its items that is not barred, moving earlier matches along an augmenting path if need be. */
    private static boolean match(FactorSpec factor, Map<String, FactorSpec> matched, Set<String> barred) {
        for (String item : factor.items()) {
            if (barred.add(item)) {
                FactorSpec holder = matched.get(item);
                if (holder == null || match(holder, matched, barred)) {
                    matched.put(item, factor);
                    return true;
                }
            }
        }
        return false;
    }
}
