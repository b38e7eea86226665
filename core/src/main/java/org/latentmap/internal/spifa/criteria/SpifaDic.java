package org.latentmap.internal.spifa.criteria;

import java.util.Arrays;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.survey.ItemResponse;
import org.latentmap.internal.survey.Survey;

/** The deviance information criterion given the scores, as in Table 2 of the SPIFA paper. */
public final class SpifaDic {
    private SpifaDic() {}

    public static Dic of(SpifaFit fit) {
        Survey survey = fit.survey();
        Parameters mean = fit.meanParameters();
        ItemResponse[] responses = mean.responses(survey.items());
        double atMean = 0;
        double jacobian = 0;
        for (int i = 0; i < survey.households(); i++) {
            int household = i;
            double[] theta = Arrays.stream(fit.scores().mean())
                    .mapToDouble(factor -> factor[household])
                    .toArray();
            float[] answers = survey.answersOf(i);
            double[] offsets = survey.offsetsOf(i);
            jacobian += Pointwise.logJacobian(survey, answers);
            for (int j = 0; j < answers.length; j++) {
                atMean -= 2
                        * responses[j]
                                .at(
                                        answers[j],
                                        mean.easiness()[j] + Vectors.dot(mean.loadings()[j], theta) + offsets[j])
                                .logDensity();
            }
        }
        return new Dic(fit.meanDeviance() - 2 * jacobian, fit.meanDeviance() - atMean);
    }
}
