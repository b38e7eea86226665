package org.latentmap.internal.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.ItemGrouping;
import org.latentmap.internal.model.ModelSpec;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.spifa.Spifa;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.table.Cells;
import org.latentmap.internal.table.ColumnList;
import org.latentmap.internal.table.Table;

/** A survey and a model that have passed every check, so that sampling can start. */
public record FitPlan(
        Respondents respondents,
        Survey survey,
        ModelSpec model,
        FieldMethod method,
        SamplerSettings settings,
        List<String> warnings) {

    /** Above this share of divergent trajectories, the sampler may be missing part of the posterior. */
    private static final double MOST_DIVERGENT = 0.01;

    public static FitPlan of(Arguments arguments) {
        Table table = arguments.get(FitInputs.SURVEY);
        if (table.size() == 0) {
            throw new BadInputException(table.name() + " has no rows. Check the file, and the layer chosen in it.");
        }
        SamplerSettings settings = SamplingInputs.settings(arguments);
        Optional<ModelFile> file = modelFile(arguments, table);
        List<String> items = file.map(ModelFile::items)
                .map(named ->
                        table.columnNames().stream().filter(named::contains).toList())
                .orElseGet(() -> ColumnList.expand(table, arguments.get(FitInputs.ITEMS)));
        if (items.isEmpty()) {
            throw new BadInputException("The items name no column. List the columns of answers.");
        }
        boolean spatial = file.map(ModelFile::isSpatial).orElse(true);

        List<String> warnings = new ArrayList<>();
        Respondents respondents = new RespondentReader(arguments, warnings::add).read(items, spatial);
        Survey survey = respondents.survey(spatial);
        survey.requireVaryingItems();
        Places places = Places.distinct(survey.positions());
        ModelSpec model = file.map(parsed -> parsed.toSpec(() -> FieldSpec.scaledTo(places)))
                .orElseGet(() -> fromItems(arguments, survey, FieldSpec.scaledTo(places)));
        FieldMethod method = FieldMethod.valueOf(arguments.get(FitInputs.FIELD).toUpperCase(Locale.ROOT));
        return new FitPlan(respondents, survey, model, method.resolve(places.size()), settings, warnings);
    }

    private static Optional<ModelFile> modelFile(Arguments arguments, Table table) {
        if (!arguments.has(FitInputs.MODEL)) {
            if (!arguments.has(FitInputs.ITEMS)) {
                throw new BadInputException("Name the columns of answers with --items, or give a --model file. The"
                        + " columns of " + table.name() + " are " + Words.some(table.columnNames(), 40) + ".");
            }
            return Optional.empty();
        }
        // Forms send the default number of factors whether or not the user touched it.
        if (arguments.has(FitInputs.ITEMS) || arguments.has(FitInputs.ANCHOR) || arguments.get(FitInputs.FACTORS) > 1) {
            throw new BadInputException("A model file sets the items, factors and anchors itself."
                    + " Give either --model, or --items with its options.");
        }
        JsonObject json = JsonObject.parse(arguments.get(FitInputs.MODEL));
        return Optional.of(new ModelFile(json, entries -> ColumnList.expand(table, entries)));
    }

    private static ModelSpec fromItems(Arguments arguments, Survey survey, FieldSpec field) {
        List<String> anchors = ColumnList.expand(
                arguments.get(FitInputs.SURVEY),
                arguments.find(FitInputs.ANCHOR).orElse(""));
        for (String anchor : anchors) {
            if (!survey.items().contains(anchor)) {
                throw new BadInputException("The anchor " + Words.quote(anchor)
                        + " is not among the items. Choose from " + Words.some(survey.items()) + ".");
            }
        }
        List<FactorSpec> factors = new ArrayList<>();
        for (List<String> group :
                ItemGrouping.of(survey, arguments.get(FitInputs.FACTORS).intValue())) {
            List<String> own = anchors.stream().filter(group::contains).toList();
            if (own.size() > 1) {
                throw new BadInputException(
                        "The anchors " + Words.some(own) + " belong to one factor. Keep one of them.");
            }
            factors.add(
                    new FactorSpec("factor" + (factors.size() + 1), group, field, own.isEmpty() ? null : own.get(0)));
        }
        return ModelSpec.of(factors);
    }

    public SavedFit sample(Monitor monitor) {
        SpifaFit fit = Spifa.fit(survey, model, method, settings, monitor);
        List<String> all = new ArrayList<>(warnings);
        if (fit.run().timedOut()) {
            all.add("Sampling was cut short by its time limit of " + Cells.text(settings.maxSeconds())
                    + " s. Raise it with --max-time.");
        }
        if (fit.divergences()
                > MOST_DIVERGENT * fit.draws().chains() * fit.draws().iterations()) {
            all.add("The sampler lost its way in " + Words.count(fit.divergences(), "draw") + " (divergences), so the"
                    + " intervals may be too narrow. Try a longer --warmup, tighter priors or fewer factors.");
        }
        return SavedFit.of(respondents, fit, settings.seed(), method, all);
    }
}
