package org.latentmap.internal.spifa.model;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.ScaleVariable;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemLikelihood;
import org.latentmap.internal.survey.NormalLikelihood;
import org.latentmap.internal.survey.ProbitLikelihood;
import org.latentmap.internal.survey.Survey;

/**
 * A spatial item factor model (Chacón-Montalván et al., "Mapping food insecurity in the Brazilian Amazon using a spatial
 * item factor analysis model"):
 *
 * <pre>
 * eta[i,j] = easiness[j] + sum over k of loading[j,k] theta[i,k]
 * theta[i] = B' x[i] + T w(place of i) + u[cluster of i] + v[i]
 * u[c,k] ~ N(0, cluster_sd[k]²),   v[i] ~ N(0, correlation)
 * </pre>
 *
 * {@link ItemLikelihood} ties household i's answer to item j to eta[i,j]. The cluster effects u are there if
 * the survey has {@link Survey#clusters}.
 *
 * @param shared fields beside the factors' own
 * @param priors for easiness, loadings and effects, by variable name or stem; see {@link #prior} for the rest
 * @param scalePriors for the items' ancillary parameters and the sizes of smooth and cluster effects, by name or stem
 * @param constraints by the loading's name
 * @param lkj the shape of the LKJ prior on the correlation
 * @param standardize whether results are rescaled so that each factor has variance 1
 */
public record ModelSpec(
        List<FactorSpec> factors,
        List<SpatialField> shared,
        Map<String, NormalPrior> priors,
        Map<String, LogNormalPrior> scalePriors,
        Map<String, Constraint> constraints,
        double lkj,
        boolean standardize,
        ItemFieldRule itemFields) {
    /** The paper's value. */
    public static final double DEFAULT_LKJ = 1.5;

    /** The prior of the size of a smooth effect, relative to household noise of sd 1. */
    public static final LogNormalPrior USUAL_SMOOTH_SD = new LogNormalPrior(0.4, 1);

    /**
     * The same for the cluster effects. With probability 0.95 their variance is from 0.2% of the household noise's to 4.5 times
     * it, so they can all but vanish from a survey that has none.
     */
    public static final LogNormalPrior USUAL_CLUSTER_SD = new LogNormalPrior(0.3, 1);

    public ModelSpec {
        factors = List.copyOf(factors);
        shared = List.copyOf(shared);
        priors = Collections.unmodifiableMap(new TreeMap<>(priors));
        scalePriors = Collections.unmodifiableMap(new TreeMap<>(scalePriors));
        constraints = Collections.unmodifiableMap(new TreeMap<>(constraints));
        if (factors.isEmpty() || factors.size() > Variables.MAX_FACTORS || shared.size() > Variables.MAX_FACTORS) {
            throw new BadInputException(
                    "A model needs 1 to " + Variables.MAX_FACTORS + " factors, and at most as many shared fields.");
        }
        List<String> factorNames = factors.stream().map(FactorSpec::name).toList();
        Set<String> names = new HashSet<>();
        for (String name : Stream.concat(factorNames.stream(), shared.stream().map(SpatialField::name))
                .toList()) {
            if (!names.add(name)) {
                throw new BadInputException("Two factors or fields are named '" + name + "'; rename one.");
            }
        }
        for (SpatialField field : shared) {
            if (field.factors().isEmpty()
                    || !factorNames.containsAll(field.factors())
                    || Set.copyOf(field.factors()).size() < field.factors().size()) {
                throw new BadInputException("Field '" + field.name() + "' must list some of the factors "
                        + Words.some(factorNames) + ", each once.");
            }
        }
        if (!(Double.isFinite(lkj) && lkj > 0)) {
            throw new BadInputException("The correlation's prior needs a finite lkj above 0, not " + lkj + ".");
        }
        Identification.require(factors);
    }

    /** A model whose items have no fields of their own. */
    public ModelSpec(
            List<FactorSpec> factors,
            List<SpatialField> shared,
            Map<String, NormalPrior> priors,
            Map<String, LogNormalPrior> scalePriors,
            Map<String, Constraint> constraints,
            double lkj,
            boolean standardize) {
        this(factors, shared, priors, scalePriors, constraints, lkj, standardize, ItemFieldRule.NONE);
    }

    /** A model with no shared field and no constraint. */
    public ModelSpec(List<FactorSpec> factors, Map<String, NormalPrior> priors, double lkj, boolean standardize) {
        this(factors, List.of(), priors, Map.of(), Map.of(), lkj, standardize);
    }

    /** The paper's priors, with results on the unit-variance scale. */
    public static ModelSpec of(List<FactorSpec> factors) {
        return new ModelSpec(factors, Map.of(), DEFAULT_LKJ, true);
    }

    public ModelSpec with(List<FactorSpec> others) {
        return new ModelSpec(others, shared, priors, scalePriors, constraints, lkj, standardize, itemFields);
    }

    public ModelSpec with(ItemFieldRule rule) {
        return new ModelSpec(factors, shared, priors, scalePriors, constraints, lkj, standardize, rule);
    }

    /** Whether the items have fields of their own in a run that does, or does not, predict answers. */
    public boolean hasItemFields(boolean predictsAnswers) {
        return !fields().isEmpty()
                && (itemFields == ItemFieldRule.ALL || (itemFields == ItemFieldRule.AUTO && predictsAnswers));
    }

    /** A loading or an effect that has no prior by name or by stem is standard normal. */
    public NormalPrior prior(String variable) {
        return given(priors, variable).orElse(NormalPrior.STANDARD);
    }

    /** An easiness that has no prior by name or by stem gets the usual one of its item's type. */
    public NormalPrior easinessPrior(Survey survey, int index) {
        Item item = survey.items().get(index);
        return given(priors, Variables.easiness(item.name()))
                .orElseGet(() -> item.likelihood().usualEasinessPrior(survey.answersTo(index)));
    }

    /** The sd of a factor's cluster effects. */
    public static ScaleVariable clusterSd(String factor) {
        return new ScaleVariable(Variables.clusterSd(factor), USUAL_CLUSTER_SD);
    }

    public LogNormalPrior scalePrior(ScaleVariable variable) {
        return given(scalePriors, variable.name()).orElse(variable.usualPrior());
    }

    private static <P> Optional<P> given(Map<String, P> priors, String variable) {
        return Optional.ofNullable(priors.getOrDefault(variable, priors.get(Variables.stem(variable))));
    }

    /**
     * The usual priors of the positive parameters, by stem in alphabetical order. Any model may give the three stems that
     * every saved fit has, and those of its own items and clusters.
     */
    public static Map<String, LogNormalPrior> usualScales(Survey survey) {
        Map<String, LogNormalPrior> usual = new TreeMap<>(Map.of(
                "threshold", ProbitLikelihood.USUAL_GAP,
                "residual_sd", NormalLikelihood.USUAL_RESIDUAL_SD,
                "smooth_sd", USUAL_SMOOTH_SD));
        survey.clusters().ifPresent(clusters -> usual.put("cluster_sd", USUAL_CLUSTER_SD));
        survey.items().stream()
                .flatMap(item -> item.likelihood().ancillaryVariable().stream())
                .forEach(variable -> usual.put(Variables.stem(variable.name()), variable.usualPrior()));
        return usual;
    }

    public List<String> factorNames() {
        return factors.stream().map(FactorSpec::name).toList();
    }

    /** The factors' own, which have their names, and then the shared ones. */
    public List<SpatialField> fields() {
        Stream<SpatialField> own = factors.stream()
                .filter(factor -> factor.field() != null)
                .map(factor -> new SpatialField(factor.name(), List.of(factor.name()), requireNonNull(factor.field())));
        return Stream.concat(own, shared.stream()).toList();
    }

    /** Those that have any field. */
    public List<FactorSpec> spatialFactors() {
        return factors.stream()
                .filter(factor ->
                        fields().stream().anyMatch(field -> field.factors().contains(factor.name())))
                .toList();
    }
}
