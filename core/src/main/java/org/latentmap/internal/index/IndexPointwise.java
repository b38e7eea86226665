package org.latentmap.internal.index;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.areal.SparseFactor;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Combination;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.Position;

/**
 * The log density of each tract's indicators given those of all other tracts, draw by draw, as WAIC and leave-one-out need
 * it. The index, the CAR effects and the city effects are all integrated out exactly. Only the loadings, intercepts, sds and
 * range are taken from the draw, and one tract has little sway over those.
 *
 * <p>A tract's indicators bear on its index only through r, their weighted least squares estimate of it. The estimates of
 * all tracts are jointly normal with mean 0. If P is their precision, r[j] given the others has precision P[j, j], and
 * differs from its mean by (P r)[j] / P[j, j]. A value that all tracts of a city share has the power that
 * {@link IndexData#weights} gives it, as it has in the fit.
 */
public final class IndexPointwise {
    /** A task takes so many draws, for which it prepares its own sparse factors. */
    private static final int TASK_DRAWS = 50;

    private final IndexData data;
    private final IndexModel model;
    private final IndexLayout at;
    private final int[][] members;
    private final Graph graph;
    private final List<Position> cityCentres;

    /** By indicator, then city. */
    private final double[][] powers;

    private IndexPointwise(IndexFit fit) {
        data = fit.data();
        model = fit.model();
        at = fit.layout();
        members = data.members();
        graph = data.graph();
        cityCentres = data.cityCentres();
        powers = data.weights();
    }

    /** The tracts that have a value of some indicator. The others have nothing to predict. */
    public static int[] scoredTracts(IndexData data) {
        return IntStream.range(0, data.tracts())
                .filter(tract -> Arrays.stream(data.values()).anyMatch(values -> !Double.isNaN(values[tract])))
                .toArray();
    }

    /** By each of {@link #scoredTracts}, then draw, for so many of the kept draws at most. */
    public static double[][] of(IndexFit fit, int maxDraws, int threads, Monitor monitor) {
        IndexPointwise pointwise = new IndexPointwise(fit);
        List<float[]> draws = fit.sample().thinned(maxDraws).kept();
        int[] scored = scoredTracts(fit.data());
        double[][] result = new double[scored.length][draws.size()];
        int tasks = (draws.size() + TASK_DRAWS - 1) / TASK_DRAWS;
        try (Workers workers = new Workers(threads)) {
            workers.run(
                    tasks,
                    task -> {
                        List<SparseFactor> factors = pointwise.carFactors();
                        for (int d = task * TASK_DRAWS; d < Math.min(draws.size(), (task + 1) * TASK_DRAWS); d++) {
                            Workers.stopIfCancelled();
                            double[] byTract = pointwise.logDensities(draws.get(d), factors);
                            for (int unit = 0; unit < scored.length; unit++) {
                                result[unit][d] = byTract[scored[unit]];
                            }
                        }
                    },
                    done -> monitor.progress("Scoring areas", (double) done / tasks));
        }
        return result;
    }

    /** By city; empty for a model without CAR effects. */
    private List<SparseFactor> carFactors() {
        return model.hasCar()
                ? Arrays.stream(members)
                        .map(own -> IndexFit.car(data, graph, own))
                        .toList()
                : List.of();
    }

    /** By tract; NaN for one without values. */
    private double[] logDensities(float[] draw, List<SparseFactor> factors) {
        List<City> cities = IntStream.range(0, members.length)
                .mapToObj(city -> city(draw, city, factors))
                .toList();
        CityEffects effects = cityEffects(draw, cities);
        double[] logDensities = new double[data.tracts()];
        for (int i = 0; i < members.length; i++) {
            City city = cities.get(i);
            for (int j = 0; j < members[i].length; j++) {
                // Woodbury's identity takes the city effects from the covariance into the precision.
                double share = city.solvedOnes()[j];
                double precision = city.diagonal()[j] - share * share * effects.variances()[i];
                double product = city.solvedEstimates()[j] - share * effects.means()[i];
                logDensities[members[i][j]] = city.evidence()[j].logDensityOfRest()
                        + 0.5 * (Math.log(precision / (2 * Math.PI)) - product * product / precision);
            }
        }
        return logDensities;
    }

    /**
     * What a tract's indicators say of its index.
     *
     * @param precision of the estimate; 0 if the tract has no values
     * @param logDensityOfRest of the indicators, less that of the estimate; it does not depend on the index
     */
    private record Evidence(double estimate, double precision, double logDensityOfRest) {}

    private Evidence evidence(float[] draw, int tract) {
        double precision = 0;
        double products = 0;
        double squares = 0;
        double logScale = 0;
        for (int k = 0; k < at.indicators(); k++) {
            double value = data.values()[k][tract];
            if (!Double.isNaN(value)) {
                double power = powers[k][data.cityOf()[tract]];
                double loading = draw[at.loading(k)];
                double variance = Math.pow(draw[at.residualSd(k)], 2);
                // A snapshot's intercepts go with the centred index, but the prior is that of the index itself.
                double deviation = value - draw[at.intercept(k)] + loading * draw[IndexLayout.CENTRE];
                precision += power * loading * loading / variance;
                products += power * loading * deviation / variance;
                squares += power * deviation * deviation / variance;
                logScale += power * Math.log(2 * Math.PI * variance);
            }
        }
        if (precision == 0) {
            return new Evidence(0, 0, Double.NaN);
        }
        double estimate = products / precision;
        return new Evidence(
                estimate,
                precision,
                0.5 * (Math.log(2 * Math.PI / precision) - logScale - (squares - estimate * products)));
    }

    /**
     * A city's tracts. With C the covariance of their estimates r given the city's effect, it holds C⁻¹ r, C⁻¹ 1 and the
     * diagonal of C⁻¹.
     */
    private record City(Evidence[] evidence, double[] solvedEstimates, double[] solvedOnes, double[] diagonal) {}

    /** C = tau² Q⁻¹ + W⁻¹, where the diagonal W⁻¹ holds the noise and the errors. So C⁻¹ = W - W (Q / tau² + W)⁻¹ W. */
    private City city(float[] draw, int city, List<SparseFactor> factors) {
        Evidence[] evidence = Arrays.stream(members[city])
                .mapToObj(tract -> evidence(draw, tract))
                .toArray(Evidence[]::new);
        double noise = Math.pow(draw[at.noiseSd(city)], 2);
        double[] weights = Arrays.stream(evidence)
                .mapToDouble(own -> own.precision() / (1 + noise * own.precision()))
                .toArray();
        double[] weighted = new double[weights.length];
        Arrays.setAll(weighted, j -> weights[j] * evidence[j].estimate());
        if (!model.hasCar()) {
            return new City(evidence, weighted, weights, weights);
        }
        double carPrecision = Math.pow(draw[at.carSd(city)], -2);
        double[] shifted = weights.clone();
        Vectors.shift(shifted, carPrecision);
        SparseFactor factor = factors.get(city).factor(shifted, carPrecision * model.phi(), carPrecision * model.phi());
        double[] diagonal = factor.inverseDiagonal();
        Arrays.setAll(diagonal, j -> weights[j] * (1 - weights[j] * diagonal[j]));
        return new City(evidence, solved(factor, weights, weighted), solved(factor, weights, weights), diagonal);
    }

    /** C⁻¹ x, from W x. */
    private static double[] solved(SparseFactor factor, double[] weights, double[] weighted) {
        double[] smooth = factor.back(factor.forward(weighted));
        Arrays.setAll(smooth, j -> weighted[j] - weights[j] * smooth[j]);
        return smooth;
    }

    /** Their posterior given all tracts and one draw of the parameters. */
    private record CityEffects(double[] means, double[] variances) {}

    /**
     * The tracts of a city give its effect the precision a = 1'C⁻¹ 1 and the linear term b = 1'C⁻¹ r. With K the effects'
     * prior covariance and S = diag(sqrt a), their posterior covariance is V = K - K S (I + S K S)⁻¹ S K, and their mean V b.
     */
    private CityEffects cityEffects(float[] draw, List<City> cities) {
        int count = cities.size();
        double[] roots = cities.stream()
                .mapToDouble(city -> Math.sqrt(Vectors.sum(city.solvedOnes())))
                .toArray();
        double[] linear = cities.stream()
                .mapToDouble(city -> Vectors.sum(city.solvedEstimates()))
                .toArray();
        // A lone city has no effect, and the snapshot's sd is then 0.
        double variance = Math.pow(draw[IndexLayout.FIELD_SD], 2);
        double[] means = new double[count];
        double[] variances = new double[count];
        if (!model.hasField(data)) {
            Arrays.setAll(variances, i -> variance / (1 + variance * roots[i] * roots[i]));
            Arrays.setAll(means, i -> variances[i] * linear[i]);
            return new CityEffects(means, variances);
        }
        double[][] rows = fieldCovariance(variance, draw[IndexLayout.RANGE]);
        Combination.add(means, linear, rows);
        DMatrixRMaj factor = new DMatrixRMaj(count, count);
        for (int i = 0; i < count; i++) {
            variances[i] = rows[i][i];
            Vectors.scale(rows[i], roots[i]);
            for (int l = 0; l < count; l++) {
                factor.set(i, l, (i == l ? 1 : 0) + rows[i][l] * roots[l]);
            }
        }
        Matrices.cholesky(factor);
        Matrices.whitenRows(factor, rows);
        for (double[] row : rows) {
            Vectors.addScaled(means, -Vectors.dot(row, linear), row);
            Arrays.setAll(variances, i -> variances[i] - row[i] * row[i]);
        }
        return new CityEffects(means, variances);
    }

    private double[][] fieldCovariance(double variance, double rangeMetres) {
        double[][] covariance = new double[members.length][members.length];
        for (int i = 0; i < covariance.length; i++) {
            covariance[i][i] = variance * (1 + Kernel.MATERN1.jitter());
            for (int l = 0; l < i; l++) {
                double metres = cityCentres.get(i).metresTo(cityCentres.get(l));
                covariance[i][l] = variance * Kernel.MATERN1.correlation(metres, rangeMetres);
                covariance[l][i] = covariance[i][l];
            }
        }
        return covariance;
    }
}
