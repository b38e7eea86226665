package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.api.Latentmap;
import org.latentmap.api.Prediction;
import org.latentmap.api.Result;
import org.latentmap.api.Sampling;
import org.latentmap.api.SpifaModel;
import org.latentmap.api.Survey;

/** What the public Java API promises. A line of api.txt that has been released must never be changed or removed. */
class PublicApiTest {
    private static List<String> signatures() {
        return new ClassFileImporter()
                        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                        .importPackages("org.latentmap.api")
                        .stream()
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(type -> Modifier.isPublic(type.getModifiers()))
                        .flatMap(type -> Stream.of(
                                        Stream.of(type.toGenericString()),
                                        visible(type.getDeclaredConstructors()).map(Constructor::toGenericString),
                                        visible(type.getDeclaredMethods()).map(Method::toGenericString),
                                        visible(type.getDeclaredFields()).map(Field::toGenericString))
                                .flatMap(lines -> lines))
                        .map(line -> line.replaceAll(
                                "org\\.latentmap\\.api\\.|java\\.([a-z]+\\.)+|\\b(public|abstract|final|sealed) ", ""))
                        .sorted()
                        .toList();
    }

    private static <M extends Member> Stream<M> visible(M[] members) {
        return Arrays.stream(members)
                .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic());
    }

    @Test
    void theApiIsWhatIsListedAndShowsNoInternalOrLibraryType() throws IOException {
        assertThat(signatures())
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of("src/test/resources/api.txt")))
                .noneMatch(line -> line.matches(".*\\b(org|com)\\..*"));
    }

    @Test
    void aProgramGetsTheFilesOfTheCommandLine(@TempDir Path out) throws IOException {
        Run.ok(Commands.of("map"), Run.BRIEF, "--out", out.resolve("typed"));
        Survey survey = Survey.read(Run.EXAMPLE).items("worried..child_hungry").build();
        Sampling sampling = Sampling.defaults().withWarmup(40).withDraws(20).withChains(2);
        try (Result map = Latentmap.builder()
                .build()
                .map(
                        SpifaModel.oneFactor(survey),
                        sampling,
                        Prediction.builder().cellMetres(200).build())) {
            map.writeTo(out.resolve("called"));
        }

        // The others record when they were written, how long sampling took, or how it was asked for.
        assertThat(out.resolve("typed")
                        .toFile()
                        .list((folder, name) -> !name.matches("\\..*|run.json|.*\\.(lmfit|gpkg)")))
                .hasSizeGreaterThan(20)
                .allSatisfy(name ->
                        assertThat(out.resolve("called/" + name)).hasSameBinaryContentAs(out.resolve("typed/" + name)));
    }
}
