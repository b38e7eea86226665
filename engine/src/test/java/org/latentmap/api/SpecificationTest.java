package org.latentmap.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.index.IndexModel;

/** A specification cannot exist in a bad state, and cannot be changed. */
class SpecificationTest {
    private static final Source TABLE = Source.table("t", Map.of("q", List.of(1)));
    private static final Dataset DATA = Dataset.of(TABLE);
    private static final Survey SURVEY = Survey.of(DATA).items("q").build();

    private static void checkRefused(String message, Runnable making) {
        assertThatThrownBy(making::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aNumberOutsideItsRangeIsRefusedByName() {
        checkRefused(
                "chains must be a whole number from 1 to 64, not '0'",
                () -> Sampling.defaults().withChains(0));
        checkRefused("seed", () -> Sampling.defaults().withSeed(Long.MAX_VALUE));
        checkRefused(
                "max-time must be a number above 0", () -> Sampling.defaults().withMaxSeconds(Double.NaN));
        checkRefused("threshold", () -> Threshold.above(Double.POSITIVE_INFINITY));
        checkRefused("cell", () -> Prediction.builder().cellMetres(0));
        checkRefused("hotspot-level", () -> Prediction.builder().hotspotLevel(1));
        checkRefused("factors", () -> Factors.exactly(13));
        checkRefused("folds", () -> Comparison.defaults().withFolds(1, Sampling.defaults()));
        checkRefused("phi", () -> AreaIndexModel.of(DATA).phi());
        checkRefused("extent", () -> Extent.of(0, 0, 1, Double.NaN));
        checkRefused("threads", () -> Latentmap.builder().threads(0));
    }

    @Test
    void settingsThatContradictEachOtherAreRefused() {
        checkRefused("--quick sets the chains", () -> Sampling.preview().withDraws(100));
        checkRefused(
                "A model file sets the items",
                () -> SpifaModel.of(SURVEY).modelFile(TABLE).build());
        checkRefused(
                "Give --areas too", () -> Prediction.builder().population(TABLE).build());
        checkRefused(
                "go with --model sgp",
                () -> LocatedItemsModel.of(DATA)
                        .variant(LocatedItemsModel.Variant.ONE_PLUS)
                        .guessing(true)
                        .build());
        checkRefused("kernel must be one of", () -> LocatedItemsModel.of(DATA).kernel(Kernel.SPHERICAL));
    }

    @Test
    void aBadSourceIsRefused() {
        checkRefused("does not exist", () -> Survey.read(Path.of("absent.csv")));
        checkRefused("differ in length", () -> Source.table("t", Map.of("a", List.of(1), "b", List.of())));
        checkRefused("in row 2", () -> Source.table("t", Map.of("a", List.of(1, Path.of("a")))));
        checkRefused("is not understood", () -> DATA.withCrs("UTM"));
        checkRefused("t is not a file", () -> Latentmap.builder().build().read(TABLE));
    }

    @Test
    void laterChangesDoNotReachAValue() {
        String[] names = {"a", "b"};
        Survey.Builder builder = Survey.of(DATA).items(names).levels("no", "yes");
        Survey survey = builder.build();
        List<Integer> cells = new ArrayList<>(List.of(1));
        Source.InMemory table = Source.table("t", Map.of("q", cells));
        names[0] = "z";
        builder.items("c").levels("low", "high");
        cells.add(2);

        assertThat(survey.items()).containsExactly("a", "b");
        assertThat(survey.levels()).containsExactly(List.of("no", "yes"));
        assertThat(table.columns().get("q")).hasSize(1);
    }

    /** The engine finds its own constant by the name of the public one. */
    @Test
    void thePublicChoicesHaveTheEnginesNames() {
        Map.of(
                        Kernel.class, org.latentmap.internal.field.Kernel.class,
                        SpifaModel.FieldMethod.class, FieldMethod.class,
                        AreaIndexModel.Variant.class, IndexModel.Variant.class)
                .forEach((outer, inner) -> assertThat(names(outer)).isEqualTo(names(inner)));
    }

    private static Set<String> names(Class<?> type) {
        return Arrays.stream(type.getEnumConstants()).map(Object::toString).collect(Collectors.toSet());
    }
}
