package org.latentmap.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.folder.CheckpointFiles;
import org.latentmap.internal.formats.LayerChoice;
import org.latentmap.internal.formats.TableFile;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.operations.Catalogue;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.StateCodec;

/** Checkpoints, and the preview. */
@Tag("long")
class LongRunTest {
    private static final List<Object> FIT =
            List.of("--items", "worried..child_hungry", "--warmup", 60, "--draws", 100, "--chains", 2);

    @TempDir
    Path out;

    /** Enough places for some to be centred, so that every step of the sampler has a state to save. */
    private Path survey() throws IOException {
        List<String> lines = Files.readAllLines(Run.EXAMPLE);
        return Files.write(
                out.resolve("survey.csv"),
                Stream.concat(lines.stream(), lines.stream().skip(1).map(line -> "b" + line.replace(",4.", ",4.2")))
                        .toList());
    }

    /** Runs a fit with a checkpoint after every batch, and stops it dead after so many batches of a task. */
    private void killAt(String task, int batches, Path survey, Path folder) {
        Map<String, Object> inputs = Map.of(
                "survey",
                TableFile.read(survey, "survey.csv", new LayerChoice(null, LayerChoice.Kind.POINTS)),
                "items",
                "worried..child_hungry",
                "warmup",
                60,
                "draws",
                100,
                "chains",
                2);
        Operation fit = Catalogue.find("fit").orElseThrow();
        CheckpointFiles files = new CheckpointFiles(folder, false, Duration.ZERO, warning -> {});
        AtomicReference<String> current = new AtomicReference<>("");
        Caller caller = Caller.DESKTOP.keeping(fingerprint -> new Checkpoints() {
            private final Checkpoints real = files.of(fingerprint);
            private int left = batches;

            @Override
            public void restore(Consumer<StateCodec> state) {}

            @Override
            public void offer(Consumer<StateCodec> state, boolean last) {
                real.offer(state, last);
                if (current.get().equals(task) && --left == 0) {
                    throw new CancellationException();
                }
            }
        });
        assertThatThrownBy(() -> fit.run(new Arguments(fit, inputs, caller), (now, done) -> current.set(now)))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void aResumedFitHasTheDrawsOfAnUnbrokenOne() throws IOException {
        Path survey = survey();
        Run.ok("fit", survey, FIT, "--out", out.resolve("whole"));
        for (String task : List.of("Warming up", "Sampling")) {
            Path folder = out.resolve(task);
            killAt(task, task.equals("Sampling") ? 1 : 5, survey, folder);
            assertThat(Run.of("fit", survey, FIT, "--seed", 2, "--resume", "--out", folder)
                            .err())
                    .contains("other settings");
            assertThat(Run.ok("fit", survey, FIT, "--resume", "--threads", 1, "--out", folder)
                            .err())
                    .doesNotContain("afresh");
            Run.ok("predict", folder, "--at", survey, "--out", folder);
            Run.ok("predict", out.resolve("whole"), "--at", survey, "--out", out.resolve("whole"));
            Stream.of("draws.csv", "scores.csv", "predictions.csv")
                    .forEach(file -> assertThat(folder.resolve(file))
                            .hasSameBinaryContentAs(out.resolve("whole").resolve(file)));
            assertThat(folder).isDirectoryNotContaining("glob:**checkpoint*");
        }
    }

    @Test
    void anAlteredCheckpointIsRefused() throws IOException {
        killAt("Warming up", 1, Run.EXAMPLE, out);
        Path file = out.resolve(out.toFile().list()[0]);
        byte[] bytes = Files.readAllBytes(file);
        bytes[100]++;
        Files.write(file, bytes);
        assertThat(Run.of("fit", Run.EXAMPLE, FIT, "--resume", "--out", out).err())
                .contains("cut short or altered");
    }

    @Test
    void everyFileOfAPreviewSaysSoAndSoDoesWhatIsPredictedFromIt() throws IOException {
        Run.ok(
                "map",
                Run.EXAMPLE,
                "--items",
                "worried..child_hungry",
                "--quick",
                "--cell",
                200,
                "--out",
                out.resolve("a"));
        Run.ok("predict", out.resolve("a"), "--cell", 200, "--at", Run.EXAMPLE, "--out", out.resolve("b"));
        try (Stream<Path> files = Files.walk(out)) {
            for (Path file : files.filter(
                            path -> Files.isRegularFile(path) && !path.toFile().isHidden())
                    .toList()) {
                assertThat(Files.readString(file, ISO_8859_1)
                                .toLowerCase(Locale.ROOT)
                                .contains("approximate"))
                        .as(file.toString())
                        .isTrue();
            }
        }
        assertThat(Run.json(out.resolve("b/run.json")).get("approximate").asBoolean())
                .isTrue();
        assertThat(Run.csv(out.resolve("b/predictions.csv")))
                .allSatisfy(row -> assertThat(row).containsEntry("approximate", "1"));
    }
}
