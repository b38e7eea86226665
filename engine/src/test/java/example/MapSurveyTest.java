package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The example of docs/java-api.md is compiled here. checks/test_java_api.py runs it as a project of its own. */
class MapSurveyTest {
    @Test
    void theManualShowsThisProgram() throws IOException {
        assertThat(Files.readString(Path.of("../docs/java-api.md")))
                .contains("```java\n" + Files.readString(Path.of("src/test/java/example/MapSurvey.java")) + "```");
    }
}
