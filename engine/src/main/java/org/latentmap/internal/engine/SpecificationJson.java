package org.latentmap.internal.engine;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.latentmap.api.Source;

/** Describes the specifications of a call from Java, for the settings in run.json. A source is given by its name alone. */
final class SpecificationJson {
    private SpecificationJson() {}

    static Map<String, JsonNode> of(Map<String, Object> specifications) {
        ObjectMapper mapper = new ObjectMapper()
                .setVisibility(PropertyAccessor.ALL, JsonAutoDetect.Visibility.NONE)
                .setVisibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
                .setDefaultPropertyInclusion(JsonInclude.Include.NON_EMPTY)
                .registerModule(new SimpleModule().addSerializer(Source.class, new ByName()));
        Map<String, JsonNode> described = new TreeMap<>();
        specifications.forEach((name, value) -> described.put(name, mapper.valueToTree(value)));
        return described;
    }

    private static final class ByName extends JsonSerializer<Source> {
        @Override
        public void serialize(Source source, JsonGenerator json, SerializerProvider unused) throws IOException {
            json.writeString(source.name());
        }
    }
}
