package org.latentmap.internal.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaCall;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.properties.HasOwner;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.compare.FitComparison;
import org.latentmap.internal.engine.Engine;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.mapping.PredictionPlan;

/** The layers of docs/development.md. Maven keeps the modules in order, and these rules do so for the packages within them. */
class ArchitectureTest {
    private static final String ROOT = "org.latentmap.internal.";
    private static final List<String> FAMILIES = List.of("spifa", "index", "panel", "items");
    private static final String[] FRONT_ENDS = {
        ROOT + "cli", ROOT + "geotools", ROOT + "wps", ROOT + "publish", "org.latentmap.process"
    };
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.latentmap");

    /** A family's model in core, and its slice of the engine. */
    private static String[] packagesOf(String family) {
        return new String[] {ROOT + family + "..", ROOT + "engine." + family + ".."};
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("org.latentmap.(**)").should().beFreeOfCycles().check(ALL);
    }

    /** The engine lists the families, and the operations declare their outputs. The GeoServer adapter protects a survey's respondents. */
    @Test
    void aFamilyIsKnownOnlyToItselfAndToTheOperations() {
        for (String family : FAMILIES) {
            noClasses()
                    .that()
                    .resideOutsideOfPackages(packagesOf(family))
                    .and()
                    .resideOutsideOfPackages(ROOT + "engine", ROOT + "operations")
                    .and()
                    .doNotHaveFullyQualifiedName(ROOT + "geotools.StoredFitRun")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packagesOf(family))
                    .check(ALL);
        }
    }

    @Test
    void onlyTheOperationsAndTheFrontEndsKnowTheOptions() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        Stream.concat(Stream.of(ROOT + "catalogue", ROOT + "operations"), Stream.of(FRONT_ENDS))
                                .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(ROOT + "catalogue", ROOT + "operations")
                .check(ALL);
    }

    /** An operation may name a family's outputs, which are constants. Its work is all asked of the public API. */
    @Test
    void theOperationsAndTheFrontEndsFitAndPredictOnlyThroughTheApi() {
        noClasses()
                .that()
                .resideInAnyPackage(Stream.concat(Stream.of(ROOT + "operations"), Stream.of(FRONT_ENDS))
                        .toArray(String[]::new))
                .should()
                .callMethodWhere(JavaCall.Predicates.target(
                        HasOwner.Predicates.With.owner(JavaClass.Predicates.assignableTo(Family.class)
                                .or(JavaClass.Predicates.belongToAnyOf(
                                        Engine.class, PredictionPlan.class, FitComparison.class))
                                .or(JavaClass.Predicates.resideInAPackage(ROOT + "sampler")))))
                .check(ALL);
    }

    @Test
    void theApiKnowsNoFamilyAndNoEngine() {
        noClasses()
                .that()
                .resideInAPackage("org.latentmap.api")
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage(ROOT + ".")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(
                                ROOT + "limits", ROOT + "run", ROOT + "geo", ROOT + "sampler")))
                .check(ALL);
    }

    @Test
    void theFitFormatDependsOnNothingElseOfOurs() {
        noClasses()
                .that()
                .resideInAPackage(ROOT + "fitformat")
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("org.latentmap..")
                        .and(JavaClass.Predicates.resideOutsideOfPackage(ROOT + "fitformat")))
                .check(ALL);
    }

    @Test
    void onlyTheAdapterAndTheServerKnowGeoToolsProcesses() {
        noClasses()
                .that()
                .resideOutsideOfPackages(ROOT + "geotools", ROOT + "wps", "org.latentmap.process")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.geotools.process..")
                .check(ALL);
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(".."))) {
            assertThat(files.filter(file ->
                                    file.toString().replace('\\', '/').matches("\\.\\./[^/]+/src/main/java/.*\\.java"))
                            .map(Path::getParent)
                            .distinct())
                    .isNotEmpty()
                    .allSatisfy(folder ->
                            assertThat(folder.resolve("package-info.java")).exists());
        }
    }
}
