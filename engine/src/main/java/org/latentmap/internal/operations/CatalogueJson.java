package org.latentmap.internal.operations;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.job.Version;

/** The catalogue as data, from which the toolboxes and the server's front page build their forms. */
public final class CatalogueJson {
    private CatalogueJson() {}

    public static String of(List<Operation> operations) {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("version", Version.number());
        ArrayNode list = json.putArray("operations");
        for (Operation operation : operations) {
            ObjectNode entry = list.addObject()
                    .put("name", operation.name())
                    .put("process", "latent:" + operation.processName())
                    .put("title", operation.title())
                    .put("description", operation.description());
            ArrayNode outputs = entry.putArray("outputs");
            operation
                    .outputs()
                    .forEach(output -> outputs.addObject()
                            .put("name", output.name())
                            .put("format", output.format().name().toLowerCase(Locale.ROOT))
                            .put("extension", output.format().extension())
                            .put("title", output.title()));
            ArrayNode inputs = entry.putArray("inputs");
            for (Input<?> input : operation.inputs()) {
                ObjectNode field = inputs.addObject()
                        .put("name", input.name())
                        .put("kind", input.kind().name().toLowerCase(Locale.ROOT))
                        .put("level", input.level().name().toLowerCase(Locale.ROOT))
                        .put("title", input.title())
                        .put("help", input.help())
                        .put("repeats", input.repeats())
                        .put("default", input.fallback());
                input.choices().forEach(field.putArray("choices")::add);
            }
        }
        return json.toPrettyString();
    }
}
