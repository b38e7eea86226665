package org.latentmap.internal.simulation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The simulated files in test-data/example. */
public final class ExampleFiles {
    private ExampleFiles() {}

    /** Their text, by name. */
    public static Map<String, String> all() {
        return Map.of(
                "survey.csv",
                ExampleSurvey.csv(),
                "tracts.geojson",
                ExampleAreas.tracts(),
                "panel.csv",
                ExampleAreas.panel(),
                "answers.csv",
                ExampleAnswers.csv());
    }

    /** Writes them to the folder that the one argument names. */
    public static void main(String[] arguments) throws IOException {
        for (Map.Entry<String, String> file : all().entrySet()) {
            Files.writeString(Path.of(arguments[0], file.getKey()), file.getValue());
        }
    }
}
