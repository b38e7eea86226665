package org.latentmap.internal.geotools;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.latentmap.api.Warning;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.report.Report;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;

/**
 * What anyone may have of a stored fit's results: the rasters and their styles. It copies those and nothing else, so an
 * output that is added later stays private. Warnings are left behind too, since they name rows and the survey's file.
 */
final class PublicResults {
    static final String RULE =
            "A stored fit gives only rasters and their styles, so that its respondents stay private.";

    private PublicResults() {}

    static boolean includes(Operation operation, String output) {
        return operation.outputs().stream()
                .filter(each -> each.format() == Output.Format.RASTER)
                .anyMatch(raster ->
                        raster.name().equals(output) || raster.style().name().equals(output));
    }

    /**
     * Closing the result closes {@code all}.
     *
     * @param remark goes after the rule, in the report, the run's record and the one warning
     */
    static Results of(Operation operation, Results all, String remark) {
        Results shown = new Results();
        shown.onClose(all::close);
        copyRasterFiles(all.files(), shown);
        if (shown.files().isEmpty()) {
            shown.close();
            throw new BadInputException(RULE + " This one has no field to map. For its scores, send the fit itself.");
        }
        String notice = RULE + remark + " For the other outputs, send the fit itself.";
        shown.warn(Warning.Kind.OUTPUT, notice);
        for (Output output : operation.outputs()) {
            if (includes(operation, output.name())) {
                shown.output(output, all.get(output.name()));
            } else if (output.format() == Output.Format.HTML) {
                shown.output(
                        output, Product.Document.text(() -> Report.page("No report", notice, List.of(), List.of())));
            } else if (output.format() == Output.Format.JSON) {
                ObjectNode json = JsonNodeFactory.instance.objectNode();
                json.putArray("warnings").add(notice);
                shown.output(output, Product.Document.text(() -> json.toPrettyString() + "\n"));
            } else {
                shown.blankIfAbsent(output);
            }
        }
        return shown;
    }

    /** The embedded server offers a run's files as one zip. A raster's styles have its stem. */
    private static void copyRasterFiles(Map<String, Product> files, Results into) {
        Set<String> stems = files.keySet().stream()
                .filter(name -> files.get(name) instanceof Product.Raster)
                .map(name -> name.substring(0, name.lastIndexOf('.')))
                .collect(Collectors.toSet());
        files.forEach((name, product) -> {
            if (stems.contains(name.replaceFirst("\\.(tif|sld|qml)$", ""))) {
                into.file(name, product);
            }
        });
    }
}
