package org.latentmap.internal.engine.spifa;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.operations.TableInputs;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.table.ColumnList;
import org.latentmap.internal.table.Table;

/** The survey as the inputs describe it, read and checked. */
public record SurveyInput(Respondents respondents, Survey survey, Optional<ModelFile> file, List<String> warnings) {

    /** With {@code needsLocations} false, a table that has no coordinates at all is taken without them. */
    public static SurveyInput read(Arguments arguments, boolean needsLocations) {
        Table table = arguments.get(FitInputs.SURVEY);
        if (table.size() == 0) {
            throw new BadInputException(table.name() + " has no rows. Check the file, and the layer chosen in it.");
        }
        Optional<ModelFile> file = modelFile(arguments, table);
        Set<String> warnings = new LinkedHashSet<>();
        RespondentReader reader = new RespondentReader(arguments, warnings::add);
        boolean spatial = file.map(ModelFile::isSpatial)
                .orElse(!arguments.get(FitInputs.KERNEL).equals(FitInputs.NO_KERNEL));
        if (spatial
                && file.isEmpty()
                && !needsLocations
                && !arguments.has(TableInputs.CRS)
                && !reader.hasCoordinates()) {
            warnings.add(table.name()
                    + " has no geometry and no columns named like lon and lat, so location plays no part. If it has"
                    + " coordinates, name them with --x and --y.");
            spatial = false;
        }
        Respondents respondents = reader.read(ColumnChoices.of(arguments, file), spatial);
        Survey survey = respondents.survey(spatial);
        survey.requireVaryingItems();
        return new SurveyInput(respondents, survey, file, List.copyOf(warnings));
    }

    private static Optional<ModelFile> modelFile(Arguments arguments, Table table) {
        if (!arguments.has(FitInputs.MODEL)) {
            if (!arguments.has(FitInputs.ITEMS)) {
                throw new BadInputException("Name the columns of answers with --items, or give a --model file. The"
                        + " columns of " + table.name() + " are " + Words.some(table.columnNames(), 40) + ".");
            }
            return Optional.empty();
        }
        // Forms send a default whether or not the user touched it.
        if (arguments.has(FitInputs.ITEMS)
                || arguments.has(FitInputs.ANCHOR)
                || Stream.of(FitInputs.FACTORS, FitInputs.KERNEL).anyMatch(arguments::isChanged)) {
            throw new BadInputException("A model file sets the items, factors, anchors and kernels itself."
                    + " Give either --model, or --items with its options.");
        }
        JsonObject json = JsonObject.parse(arguments.get(FitInputs.MODEL));
        return Optional.of(new ModelFile(json, entries -> ColumnList.expand(table, entries)));
    }

    public boolean isSpatial() {
        return !survey.positions().isEmpty();
    }
}
