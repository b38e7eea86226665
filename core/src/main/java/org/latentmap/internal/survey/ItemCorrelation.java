package org.latentmap.internal.survey;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Rough correlations of the items' latent responses, good enough to start chains and to group items. */
public final class ItemCorrelation {
    private ItemCorrelation() {}

    /**
     * The cosine approximation to the tetrachoric correlation, cos(pi / (1 + sqrt(odds ratio))), over the households
     * that answered both items. Half a count in every cell keeps the odds ratio finite.
     */
    public static DMatrixRMaj of(Survey survey) {
        int items = survey.items().size();
        DMatrixRMaj matrix = CommonOps_DDRM.identity(items);
        for (int first = 0; first < items; first++) {
            for (int second = 0; second < first; second++) {
                int[][] table = new int[3][3];
                for (int i = 0; i < survey.households(); i++) {
                    table[survey.answers()[first][i] + 1][survey.answers()[second][i] + 1]++;
                }
                double odds = (table[0][0] + 0.5) * (table[2][2] + 0.5) / ((table[0][2] + 0.5) * (table[2][0] + 0.5));
                double correlation = Math.cos(Math.PI / (1 + Math.sqrt(odds)));
                matrix.set(first, second, correlation);
                matrix.set(second, first, correlation);
            }
        }
        return matrix;
    }
}
