package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * How well the factors summarise the standardised variables.
 *
 * @param byVariable the share of its observed values' variance that a regression on the posterior mean scores explains
 * @param byComponents the share of all variables' variance that as many principal components explain. Without gaps, no
 *     scores can explain more.
 */
public record ExplainedVariance(double[] byVariable, double byComponents) {
    /** The mean scores are by factor, then time * regions + region. Those of forecasts are ignored. */
    public static ExplainedVariance of(PanelData data, double[][] meanScores) {
        PrincipalComponents components = PrincipalComponents.of(data);
        return new ExplainedVariance(
                IntStream.range(0, data.variables().size())
                        .mapToDouble(variable -> explained(data, variable, meanScores))
                        .toArray(),
                components.leadingVariance(meanScores.length) / Vectors.sum(components.variances()));
    }

    /** The share of all variables' variance that the factors explain. */
    public double byFactors() {
        return Vectors.mean(byVariable);
    }

    /** The variables are centred, so the regression has no intercept. */
    private static double explained(PanelData data, int variable, double[][] scores) {
        double[] all = IntStream.range(0, data.times())
                .mapToObj(time -> data.values()[time * data.variables().size() + variable])
                .flatMapToDouble(Arrays::stream)
                .toArray();
        int[] observed = IntStream.range(0, all.length)
                .filter(cell -> !Double.isNaN(all[cell]))
                .toArray();
        double[] values = Vectors.select(all, observed);
        double[][] design =
                Arrays.stream(scores).map(own -> Vectors.select(own, observed)).toArray(double[][]::new);
        DMatrixRMaj products = new DMatrixRMaj(Matrices.gram(design));
        // A variable may have fewer values than there are factors.
        IntStream.range(0, design.length).forEach(j -> products.add(j, j, 1e-9 * (1 + products.get(j, j))));
        Matrices.cholesky(products);
        double[] parts = Matrices.whitened(
                products,
                Arrays.stream(design)
                        .mapToDouble(own -> Vectors.dot(own, values))
                        .toArray());
        return Vectors.dot(parts, parts) / Vectors.dot(values, values);
    }
}
