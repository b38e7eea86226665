package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No run outlasts its time, and no prior can stall one. The tests' own time-outs catch only a run that would never end. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LimitsTest {
    @TempDir
    Path out;

    @ParameterizedTest
    @ValueSource(strings = {"map", "index", "panel", "items"})
    void withNoTimeEveryFamilyGivesAResultThatSaysSo(String operation) throws IOException {
        Run run =
                Run.ok(Commands.of(operation), "--max-time", 1e-9, "--chains", 64, "--warmup", 1_000_000, "--out", out);
        assertThat(run.err()).contains("did not converge", "cut short by its time limit");
        JsonNode record = Run.json(out.resolve("run.json"));
        assertThat(record.get("warmup").asInt()).isZero();
        assertThat(record.get("draws").asInt()).isEqualTo(2);
        assertThat(run.err().contains("cut the choice of the number of factors short"))
                .isEqualTo(operation.equals("panel"));
    }

    private Run fit(String priors, Object... options) throws IOException {
        Path model = Files.writeString(
                out.resolve("priors.json"),
                ("{'factors': [{'name': 'a', 'items': ['worried..skipped_meal']}, {'name': 'b', 'items': ['bought_on_credit..sold_assets']}], 'priors': {"
                                + priors + "}}")
                        .replace('\'', '"'));
        return Run.of("fit", Run.EXAMPLE, "--model", model, List.of(options), "--out", out);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'range': {'logSd': 1e-300}        | range[a]
            'field_sd[b]': {'logSd': 1e-300}  | field_sd[b]
            'threshold': {'logSd': 1e-300}    | threshold
            'loading': {'sd': 1e-300}         | loading
            'easiness': {'sd': 1e300}         | easiness
            'effect': {'mean': -1e300}        | effect
            'correlation': {'lkj': 1e300}     | correlation
            'correlation': {'lkj': 1e-300}    | correlation
            """)
    void aPriorOutOfBoundsIsRefusedByName(String priors, String name) throws IOException {
        Run run = fit(priors);
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains("The prior of " + name + " has", "give a value from");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'range': {'logSd': 1e-12, 'median': 1e9}, 'field_sd': {'logSd': 1e-12, 'median': 1e-6}",
                "'range': {'logSd': 5, 'median': 1e-6}, 'field_sd': {'logSd': 5, 'median': 1e9}",
                "'loading': {'sd': 1e-12, 'mean': 1e6}, 'correlation': {'lkj': 1e12}",
                "'easiness': {'sd': 1e-12, 'mean': -1e6}, 'loading': {'sd': 1e12}, 'correlation': {'lkj': 1e-12}"
            })
    void priorsAtTheirBoundsEndWithAVerdict(String priors) throws IOException {
        Run run = fit(priors, "--warmup", 10, "--draws", 10, "--chains", 2, "--item-fields", "all");
        assertThat(run.code()).as(run.err()).isZero();
        assertThat(run.err()).contains("did not converge");
    }
}
