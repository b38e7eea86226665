package org.latentmap.internal.engine.spifa;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.latentmap.api.Dataset;
import org.latentmap.api.Sampling;
import org.latentmap.api.SpifaModel;
import org.latentmap.api.Survey;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.inputs.Loaded;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.table.Table;

class ModelFilePropertyTest {
    private static final String MODEL = """
            {"factors": [{"name": "a", "items": ["worried..child_hungry"], "anchor": "worried", "loadings": {"few_foods": "positive"},
                          "field": {"kernel": "matern32", "range": {"median": 300, "logSd": 0.5}}},
                         {"name": "b", "items": ["bought_on_credit..ate_seed_stock"], "field": null}],
             "fields": [{"name": "both", "factors": ["a", "b"]}], "items": {"worried": {"levels": ["0", "1"]}}, "covariates": ["lon"],
             "priors": {"loading": {"mean": 0, "sd": 2}, "correlation": {"lkj": 2}}, "standardize": false}""";
    private static final List<String> TOKENS = List.of(
            "null", "0", "-1", "1e999", "\"\"", "\"a\"", "\"*\"", "[]", "{}", "true", "[null]", "[[]]", "\"worried\"");

    private static FitPlan plan(String model, Table survey) {
        SpifaModel wanted = SpifaModel.of(
                        Survey.of(Dataset.of(Loaded.of(survey))).build())
                .modelFile(Loaded.of(Upload.of("model.json", model.getBytes(UTF_8))))
                .build();
        return FitPlan.of(wanted, Sampling.defaults(), true, Examples.job(), Monitor.SILENT);
    }

    @Test
    void withAnyValueSwappedItIsRefusedOrSurvivesBeingWrittenOut() {
        Table survey = Examples.survey();
        List<MatchResult> values = Pattern.compile(
                        "\"[^\"]*\"(?=[,\\]}])|\\b(\\d[.\\d]*|null|false)\\b|\\{[^{}]*}|\\[[^\\[\\]]*]")
                .matcher(MODEL)
                .results()
                .toList();
        RandomGenerator random = new SplittableRandom(1);
        int accepted = 0;
        for (int trial = 0; trial < 900; trial++) {
            MatchResult value = values.get(random.nextInt(values.size()));
            FitPlan plan;
            try {
                plan = plan(
                        MODEL.substring(0, value.start())
                                + TOKENS.get(random.nextInt(TOKENS.size()))
                                + MODEL.substring(value.end()),
                        survey);
            } catch (BadInputException refused) {
                continue;
            }
            JsonNode written = ModelJson.of(plan.model(), plan.input().survey());
            FitPlan again = plan(written.toString(), survey);
            assertThat(ModelJson.of(again.model(), again.input().survey())).isEqualTo(written);
            accepted++;
        }
        assertThat(accepted).isBetween(20, 200);
    }
}
