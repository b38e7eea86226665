package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.latentmap.internal.field.Field;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.ModelSpec;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.survey.Survey;

/** A model laid over a survey: what loads on what, who lives where, and the priors by index. Shared by all chains. */
final class Structure {
    /** A free loading. */
    record Loading(int item, int factor, NormalPrior prior) {}

    /** A factor that has a field. */
    record Spatial(int factor, FieldSpec spec, Field field) {}

    final Survey survey;
    final ModelSpec model;
    final Places places;
    final int items;
    final int factors;
    final int households;
    final int[] placeOf;
    final NormalPrior[] easinessPriors;
    final Loading[] loadings;
    final Spatial[] spatial;

    /** For each factor, its indices into {@link #loadings}. */
    final int[][] loadingsOf;

    /** For each factor, its index into {@link #spatial}, or -1. */
    private final int[] fieldOf;

    Structure(Survey survey, ModelSpec model, FieldMethod method) {
        this.survey = survey;
        this.model = model;
        items = survey.items().size();
        factors = model.factors().size();
        households = survey.households();
        Places distinct = Places.distinct(model.spatialFactors().isEmpty() ? List.of() : survey.positions());
        places = distinct;
        placeOf = distinct.size() == 0
                ? new int[0]
                : survey.positions().stream()
                        .mapToInt(position -> distinct.nearest(position, 1, distinct.size())[0])
                        .toArray();
        easinessPriors = survey.items().stream()
                .map(item -> model.prior(Variables.easiness(item)))
                .toArray(NormalPrior[]::new);

        List<Loading> free = new ArrayList<>();
        List<Spatial> fields = new ArrayList<>();
        Map<Kernel, Field> shared = new EnumMap<>(Kernel.class);
        loadingsOf = new int[factors][];
        fieldOf = new int[factors];
        for (int k = 0; k < factors; k++) {
            FactorSpec factor = model.factors().get(k);
            loadingsOf[k] = IntStream.range(
                            free.size(), free.size() + factor.items().size())
                    .toArray();
            for (String item : factor.items()) {
                free.add(new Loading(
                        survey.items().indexOf(item), k, model.prior(Variables.loading(item, factor.name()))));
            }
            FieldSpec spec = factor.field();
            fieldOf[k] = spec == null ? -1 : fields.size();
            if (spec != null) {
                fields.add(new Spatial(
                        k, spec, shared.computeIfAbsent(spec.kernel(), kernel -> method.create(distinct, kernel))));
            }
        }
        loadings = free.toArray(Loading[]::new);
        spatial = fields.toArray(Spatial[]::new);
    }

    OptionalInt fieldOf(int factor) {
        return fieldOf[factor] < 0 ? OptionalInt.empty() : OptionalInt.of(fieldOf[factor]);
    }

    int correlations() {
        return factors * (factors - 1) / 2;
    }

    Field.Transform[] newTransforms() {
        return Arrays.stream(spatial).map(each -> each.field().newTransform()).toArray(Field.Transform[]::new);
    }
}
