package org.latentmap.internal.spifa;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.sampler.ResumeContract;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

@Tag("long")
class SpifaResumeTest {
    @ParameterizedTest
    @CsvSource({"DENSE, false", "VECCHIA, false", "VECCHIA, true"})
    void aResumedFitIsTheUnbrokenOne(FieldMethod method, boolean clustered) {
        Survey plain = Surveys.oneFactor(30, -0.8, -0.9, 1.8, -0.7, 1.6);
        Survey survey = clustered
                ? plain.withClusters(Clusters.of(
                        "village", IntStream.range(0, 60).mapToObj(i -> i / 4).toList()))
                : plain;
        ModelSpec model = new ModelSpec(
                List.of(new FactorSpec("f", survey.names(), SmallModel.FIELD, null)), Map.of(), 1.5, true);
        ResumeContract.check((settings, checkpoints, monitor) -> {
            SpifaFit fit = Spifa.fit(survey, model, method, settings, false, checkpoints, monitor);
            return List.of(
                    fit.draws().values(),
                    fit.scores().mean(),
                    fit.scores().sd(),
                    fit.kept().stream().map(Parameters::loadings).toList(),
                    fit.fields().get(0).stream().map(FieldDraw::values).toList(),
                    fit.clusterEffects().stream()
                            .flatMap(List::stream)
                            .map(FieldDraw::values)
                            .toList(),
                    fit.run().monitored(),
                    fit.divergences());
        });
    }
}
