package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Target;

/**
 * The posterior of the loadings, Psi and the autoregressions, with the factors integrated out, and Phi too if it is
 * free. By Fisher's identity, its gradient is the expectation of the gradient given the factors, which needs only their
 * smoothed sums of products.
 */
final class PanelPosterior implements Target {
    private static final double DIFFERENCE = 1e-5;

    private final PanelModel model;
    private final int variables;
    private final int times;
    private final int regions;
    private final double[][] priorLoadings;
    private double[][] values = {};
    private Function<Smoother, RegionCovariance.Whitened> data =
            smoother -> new RegionCovariance.Whitened(new double[0][], OptionalDouble.empty());

    PanelPosterior(PanelData panel, PanelModel model, double[][] priorLoadings) {
        this.model = model;
        this.priorLoadings = priorLoadings;
        variables = panel.variables().size();
        times = panel.times();
        regions = panel.regions().size();
    }

    void observe(Function<Smoother, RegionCovariance.Whitened> observed) {
        data = observed;
    }

    @Override
    public int dimension() {
        return PanelParameters.dimension(model, variables);
    }

    @Override
    public boolean gradient(double[] position, double[] gradient) {
        return Double.isFinite(logDensity(position, gradient));
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
        PanelParameters now = PanelParameters.at(position, model, variables);
        PanelParameters slope = PanelParameters.blank(model, variables);
        Smoother smoother = new Smoother(now, times);
        RegionCovariance.Whitened whitened = data.apply(smoother);
        values = whitened.rows();
        double[][] means = smoother.halfSolved(values);
        double quadratic = 0.5
                * Arrays.stream(means).mapToDouble(row -> Vectors.dot(row, row)).sum();
        smoother.factor.back(means);
        double[][] moments = smoother.factor.inverseBand();
        // What multiplies Psi⁻¹ in the expected log density.
        double[][] scatter = Matrices.zeros(variables, variables);
        for (int t = 0; t < times; t++) {
            double[][] own = Matrices.gram(Arrays.copyOfRange(values, t * variables, (t + 1) * variables));
            IntStream.range(0, variables).forEach(k -> Vectors.addScaled(scatter[k], 1, own[k]));
        }
        double sum = -0.5 * regions * smoother.factor.logDeterminant();
        for (int k = 0; k < variables; k++) {
            quadratic -= 0.5 * Vectors.dot(scatter[k], smoother.noisePrecision[k]);
            scatter[k][k] += PanelModel.noiseScale(variables);
            sum -= 0.5 * PanelModel.noiseScale(variables) * smoother.noisePrecision[k][k];
        }
        sum += whitened.logDensity().orElse(quadratic);
        addAutoregressions(now, means, moments, slope);
        addLoadings(now, smoother, means, moments, scatter, slope);
        sum += addLoadingPrior(now, smoother, slope) + addRoot(now, scatter, slope);
        for (int j = 0; j < model.factors(); j++) {
            sum += 0.5 * regions * smoother.processes[j].logDeterminant(times);
            for (int lag = 0; lag < model.lags() && (j == 0 || !model.common()); lag++) {
                // The Jacobian of a uniform partial autocorrelation.
                sum += Math.log1p(-Math.pow(now.partials()[j][lag], 2));
                slope.partials()[j][lag] -= 2 * now.partials()[j][lag];
            }
        }
        Arrays.fill(gradient, 0);
        slope.forEach((coordinate, row, column, link) -> gradient[coordinate] +=
                row[column] * (link == PanelParameters.Link.LOG ? Math.exp(position[coordinate]) : 1));
        return Double.isFinite(sum + Vectors.sum(gradient)) ? sum : Double.NEGATIVE_INFINITY;
    }

    private double moment(double[][] means, double[][] covariance, int row, int offset) {
        return Vectors.dot(means[row], means[row - offset]) + regions * covariance[row][offset];
    }

    /** The slopes are with respect to the atanh of the partial autocorrelations, by central differences. */
    private void addAutoregressions(
            PanelParameters now, double[][] means, double[][] covariance, PanelParameters slope) {
        int factors = model.factors();
        for (int j = 0; j < factors; j++) {
            double[][] lagged = Matrices.zeros(times, model.lags() + 1);
            for (int t = 0; t < times; t++) {
                for (int lag = 0; lag <= Math.min(t, model.lags()); lag++) {
                    lagged[t][lag] = moment(means, covariance, t * factors + j, lag * factors);
                }
            }
            for (int lag = 0; lag < model.lags(); lag++) {
                for (int side = -1; side <= 1; side += 2) {
                    double[] moved = now.partials()[j].clone();
                    moved[lag] += side * DIFFERENCE * (1 - moved[lag] * moved[lag]);
                    slope.partials()[j][lag] +=
                            side * Autoregression.of(moved).logDensity(lagged, regions) / (2 * DIFFERENCE);
                }
            }
        }
    }

    private void addLoadings(
            PanelParameters now,
            Smoother smoother,
            double[][] means,
            double[][] covariance,
            double[][] scatter,
            PanelParameters slope) {
        int factors = model.factors();
        double[][] ofFactors = Matrices.zeros(factors, factors);
        double[][] cross = Matrices.zeros(variables, factors);
        for (int row = 0; row < means.length; row++) {
            int j = row % factors;
            for (int l = 0; l <= j; l++) {
                ofFactors[j][l] += moment(means, covariance, row, j - l);
                ofFactors[l][j] = ofFactors[j][l];
            }
            for (int k = 0; k < variables; k++) {
                cross[k][j] += Vectors.dot(values[row / factors * variables + k], means[row]);
            }
        }
        double[][] scaled = now.scaled();
        for (int k = 0; k < variables; k++) {
            double[] unexplained = cross[k].clone();
            for (int j = 0; j < factors; j++) {
                Vectors.addScaled(unexplained, -scaled[k][j], ofFactors[j]);
            }
            for (int l = 0; l < variables; l++) {
                Vectors.addScaled(slope.scaled()[l], smoother.noisePrecision[l][k], unexplained);
                scatter[k][l] -= Vectors.dot(unexplained, scaled[l]) + Vectors.dot(scaled[k], cross[l]);
            }
        }
    }

    /** The unconstrained normal prior at the constrained loadings, which is what conditioning on the constraints gives. */
    private double addLoadingPrior(PanelParameters now, Smoother smoother, PanelParameters slope) {
        double sum = 0;
        for (int j = 0; j < model.factors(); j++) {
            int lead = model.leads().get(j);
            double sd = now.innovationSd(j);
            for (int k = 0; k < variables; k++) {
                double deviation = now.scaled()[k][j] / sd - priorLoadings[k][j];
                double pull = PanelModel.LOADING_PRECISION * deviation;
                sum -= 0.5 * pull * deviation;
                slope.scaled()[k][j] -= pull / sd;
                slope.scaled()[lead][j] += pull * now.scaled()[k][j] / (sd * sd);
            }
            int free = variables - 1 - j;
            double logStationarySd =
                    Math.log(sd) - 0.5 * Math.log(smoother.processes[j].precisions()[0]);
            double priorSlope = PanelModel.FACTOR_SD.slope(logStationarySd);
            sum += PanelModel.FACTOR_SD.uncutLogDensity(logStationarySd) - free * Math.log(sd);
            slope.scaled()[lead][j] += (priorSlope - free) / sd;
            Vectors.addScaled(slope.partials()[j], priorSlope, now.partials()[j]);
        }
        return sum;
    }

    /** The powers of the root's diagonal come from the data, the Wishart prior and the Jacobian. */
    private double addRoot(PanelParameters now, double[][] scatter, PanelParameters slope) {
        double sum = 0;
        for (int k = 0; k < variables; k++) {
            for (int l = 0; l < variables; l++) {
                Vectors.addScaled(slope.root()[k], -scatter[k][l], now.root()[l]);
            }
            double power = (double) regions * times + 1 + (variables - k + 1);
            sum += power * Math.log(now.root()[k][k]);
            slope.root()[k][k] += power / now.root()[k][k];
        }
        return sum;
    }
}
