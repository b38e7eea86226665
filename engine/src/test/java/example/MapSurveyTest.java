package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example of docs/java-api.md. It lies outside latentmap's packages, as a user's program does. */
class MapSurveyTest {
    @Test
    void theManualShowsThisProgram() throws IOException {
        assertThat(Files.readString(Path.of("../docs/java-api.md")))
                .contains("```java\n" + Files.readString(Path.of("src/test/java/example/MapSurvey.java")) + "```");
    }

    @Test
    void itMakesItsMaps(@TempDir Path folder) throws IOException {
        MapSurvey.main(new String[] {"../test-data/example/survey.csv", folder.toString()});

        assertThat(folder.resolve("run.json")).content().contains("\"converged\" : true");
        assertThat(folder.resolve("report.html")).isNotEmptyFile();
        assertThat(Files.mismatch(folder.resolve("severe.tif"), folder.resolve("factor1_exceedance.tif")))
                .isPositive();
    }
}
