package org.latentmap.internal.engine.spifa;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.spifa.model.Constraint;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Effort;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;

class ModelFileTest {
    private static final FieldSpec USUAL =
            new FieldSpec(Kernel.EXPONENTIAL, new LogNormalPrior(500, 1), FieldSpec.DEFAULT_SD);
    private static final String FACTOR = "{'name': 'f', 'items': ['a', 'b', 'c']";

    private static final Survey SURVEY = new Survey(
            Stream.of("a", "b", "c", "d")
                    .map(name -> Item.of(name, List.of("0", "1")))
                    .toList(),
            new float[4][0],
            List.of(),
            List.of(),
            new double[0][]);

    private static ModelSpec read(String json) {
        return file(json).toSpec(SURVEY, () -> USUAL);
    }

    private static ModelFile file(String json) {
        Upload upload = Upload.of("m.json", json.replace('\'', '"').getBytes(UTF_8));
        return new ModelFile(JsonObject.parse(upload), items -> items);
    }

    @Test
    void everythingButNamesAndItemsHasADefault() {
        assertThat(read("{'factors': [" + FACTOR + "}]}"))
                .isEqualTo(ModelSpec.of(List.of(new FactorSpec("f", List.of("a", "b", "c"), USUAL, null))));
    }

    @Test
    void aNamedPriorRefinesItsStemAndTheModelReadsBack() {
        ModelSpec model = read("""
                {'factors': [{'name': 'f', 'items': ['a', 'b'], 'anchor': 'b', 'field': {'range': {'median': 80}}},
                             {'name': 'g', 'items': ['c', 'd', 'a'], 'field': null, 'loadings': {'c': 1.5, 'd': 'negative', 'a': 0}}],
                 'fields': [{'name': 'both', 'factors': ['g', 'f'], 'kernel': 'matern32'}],
                 'priors': {'easiness': {'sd': 3}, 'loading': {'sd': 2}, 'loading[a,f]': {'mean': 1},
                            'range': {'logSd': 0.3}, 'field_sd[f]': {'median': 0.4}, 'correlation': {'lkj': 4}},
                 'standardize': false}""");
        assertThat(model.prior("loading[a,f]")).isEqualTo(new NormalPrior(1, 2));
        assertThat(model.prior("loading[b,f]")).isEqualTo(new NormalPrior(0, 2));
        assertThat(model.factors().get(0).field())
                .isEqualTo(
                        new FieldSpec(Kernel.EXPONENTIAL, new LogNormalPrior(80, 0.3), new LogNormalPrior(0.4, 0.75)));
        assertThat(model.factors().get(1).field()).isNull();
        assertThat(model.lkj()).isEqualTo(4);
        assertThat(model.factors().get(1).items()).containsExactly("c", "d");
        assertThat(model.constraints())
                .isEqualTo(
                        Map.of("loading[c,g]", new Constraint(true, 1.5), "loading[d,g]", new Constraint(false, -1)));
        assertThat(model.shared().get(0).spec().kernel()).isEqualTo(Kernel.MATERN32);
        ObjectNode written = ModelJson.of(model, SURVEY);
        assertThat((Object) ModelJson.of(read(written.toString()), SURVEY)).isEqualTo(written);
    }

    @Test
    void aCountsPriorsRefineThoseOfItsTypeAndReadBack() {
        Survey survey = new Survey(
                        List.of(Item.count("a"), Item.count("b"), Item.of("c", List.of("0", "1"))),
                        new float[][] {{3, 6}, {0, 1}, {0, 1}},
                        List.of(),
                        List.of(),
                        new double[0][])
                .withEffort(new Effort("hours", new double[] {4, 15}));
        double rate = Math.log(9.5 / 19);
        ModelSpec usual = file("{'factors': [" + FACTOR + "}]}").toSpec(survey, () -> USUAL);
        assertThat(usual.easinessPrior(survey, 0).mean()).isCloseTo(rate, within(1e-12));
        assertThat(usual.easinessPrior(survey, 2)).isEqualTo(NormalPrior.STANDARD);

        ModelSpec model = file("{'factors': [" + FACTOR + """
                        }], 'priors': {'easiness': {'sd': 4}, 'easiness[b]': {'mean': -1},
                                       'dispersion': {'logSd': 0.5}, 'dispersion[b]': {'median': 20}}}""").toSpec(survey, () -> USUAL);
        assertThat(model.easinessPrior(survey, 0))
                .isEqualTo(new NormalPrior(usual.easinessPrior(survey, 0).mean(), 4));
        assertThat(model.easinessPrior(survey, 1)).isEqualTo(new NormalPrior(-1, 4));
        assertThat(model.easinessPrior(survey, 2)).isEqualTo(new NormalPrior(0, 4));
        assertThat(model.scalePriors())
                .isEqualTo(
                        Map.of("dispersion", new LogNormalPrior(3, 0.5), "dispersion[b]", new LogNormalPrior(20, 0.5)));

        for (ModelSpec each : List.of(usual, model)) {
            ObjectNode written = ModelJson.of(each, survey);
            ModelFile back = file(written.toString());
            assertThat(back.effort()).contains("hours");
            assertThat(back.itemOptions().get("a").type()).isEqualTo(Item.Type.COUNT);
            assertThat(back.toSpec(survey, () -> USUAL).easinessPrior(survey, 0))
                    .isEqualTo(each.easinessPrior(survey, 0));
            assertThat((Object) ModelJson.of(back.toSpec(survey, () -> USUAL), survey))
                    .isEqualTo(written);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "}], 'priors': {'dispersion': {}}} | 'dispersion', which is not a variable",
                "}], 'standardise': false} | unknown key 'standardise'",
                ", 'field': {'kernel': 'cubic'}}]} | unknown kernel 'cubic'",
                ", 'field': {'range': 80}}]} | factor 1: field: range must be a JSON object",
                ", 'field': {'range': {'median': -1}}}]} | median -1",
                "}], 'priors': {'loading[z,f]': {}}} | 'loading[z,f]', which is not a variable",
                "}], 'priors': {'easiness': {'sd': '2'}}} | needs a number",
                ", 'anchor': 'z'}]} | anchor 'z'",
                ", 'name': 'g'}]} | the key 'name' is given twice",
                "}, {'name': 'g', 'items': ['a', 'b', 'c']}]} | not identified",
                "}] | line 1"
            })
    void aSlipIsNamed(String rest, String message) {
        assertThatThrownBy(() -> read("{'factors': [" + FACTOR + rest))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("m.json")
                .hasMessageContaining(message);
    }
}
