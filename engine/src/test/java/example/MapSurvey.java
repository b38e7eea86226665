package example;

import java.io.IOException;
import java.nio.file.Path;
import org.latentmap.api.Fit;
import org.latentmap.api.Latentmap;
import org.latentmap.api.Prediction;
import org.latentmap.api.Result;
import org.latentmap.api.Sampling;
import org.latentmap.api.Source;
import org.latentmap.api.SpifaModel;
import org.latentmap.api.Survey;
import org.latentmap.api.Threshold;

/** Maps a survey, and then maps a stricter threshold from the saved fit. */
public final class MapSurvey {
    private MapSurvey() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[1]);
        Survey survey = Survey.read(Path.of(arguments[0]))
                .items("worried..child_hungry")
                .build();
        Latentmap engine = Latentmap.builder().threads(2).build();

        Prediction grid = Prediction.builder().cellMetres(50).build();
        try (Result map = engine.map(SpifaModel.oneFactor(survey), Sampling.defaults(), grid)) {
            map.warnings().forEach(System.err::println);
            map.writeTo(folder).forEach(System.err::println);
        }

        Fit fit = engine.read(Source.file(folder.resolve("fit.lmfit")));
        System.out.println("Range: " + fit.parameter("range[factor1]").median() + " m");
        Prediction severe = Prediction.builder()
                .cellMetres(50)
                .threshold(Threshold.above(0.5))
                .build();
        try (Result map = engine.predict(fit, severe)) {
            map.exceedance("factor1").writeGeoTiff(folder.resolve("severe.tif"));
        }
    }
}
