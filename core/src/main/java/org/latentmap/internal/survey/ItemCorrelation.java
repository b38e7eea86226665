package org.latentmap.internal.survey;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.numeric.Vectors;

/** Rough correlations of the items' latent responses, good enough to start from. */
public final class ItemCorrelation {
    private static final double LARGEST = 0.95;

    private ItemCorrelation() {}

    /**
     * The polychoric correlations to first order: the covariance of two items' {@linkplain LatentResponses#scores scores}
     * over the product of their variances.
     */
    public static DMatrixRMaj of(Survey survey) {
        int items = survey.items().size();
        double[][] scores = IntStream.range(0, items)
                .mapToObj(item -> survey.latentResponses(item).scores())
                .toArray(double[][]::new);
        double[] variances = new double[items];
        Arrays.setAll(
                variances,
                item -> (Vectors.dot(scores[item], scores[item]) + 1)
                        / (survey.answersTo(item).given().length + 1));
        DMatrixRMaj matrix = CommonOps_DDRM.identity(items);
        for (int first = 0; first < items; first++) {
            for (int second = 0; second < first; second++) {
                int both = 1;
                for (int i = 0; i < survey.households(); i++) {
                    both += Float.isNaN(survey.answers()[first][i] + survey.answers()[second][i]) ? 0 : 1;
                }
                double correlation =
                        Vectors.dot(scores[first], scores[second]) / both / (variances[first] * variances[second]);
                matrix.set(first, second, Math.max(-LARGEST, Math.min(LARGEST, correlation)));
                matrix.set(second, first, matrix.get(first, second));
            }
        }
        return matrix;
    }
}
