package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Target;

/**
 * The posterior of the loadings, Psi and the autoregressions, with the factors integrated out, and Phi too if it is
 * free. By Fisher's identity, its gradient is the expectation of the gradient given the factors, which needs only their
 * smoothed sums of products.
 */
final class PanelPosterior implements Target {
    private final PanelModel model;
    private final int variables;
    private final int times;
    private final int regions;
    private final double[][] priorLoadings;
    private final ErrorDensity errors;
    private Function<Smoother, RegionCovariance.Whitened> data =
            smoother -> new RegionCovariance.Whitened(new double[0][], OptionalDouble.empty());

    PanelPosterior(PanelData panel, PanelModel model, double[][] priorLoadings) {
        this.model = model;
        this.priorLoadings = priorLoadings;
        variables = panel.variables().size();
        times = panel.times();
        regions = panel.regions().size();
        errors = ErrorDensity.of(panel, model);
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
        FactorMoments factors = FactorMoments.of(smoother, whitened.rows(), regions);
        double sum = errors.addSmoothedTerms(now, smoother, whitened, factors, slope);
        addAutoregressions(now, factors, slope);
        sum += addLoadingPrior(now, smoother, slope) + errors.addOtherTerms(now, slope);
        for (int j = 0; j < model.factors(); j++) {
            sum += 0.5 * regions * smoother.processes[j].logDeterminant(times);
            for (int lag = 0; lag < model.lags() && (j == 0 || !model.common()); lag++) {
                // The Jacobian of a uniform partial autocorrelation.
                sum += Math.log1p(-Math.pow(now.partials()[j][lag], 2));
                slope.partials()[j][lag] -= 2 * now.partials()[j][lag];
            }
        }
        if (model.hasLastingErrors()) {
            sum += StationaryCoordinates.pullBack(now, slope);
        }
        Arrays.fill(gradient, 0);
        slope.forEach((coordinate, row, column, link) -> gradient[coordinate] +=
                row[column] * (link == PanelParameters.Link.LOG ? Math.exp(position[coordinate]) : 1));
        return Double.isFinite(sum + Vectors.sum(gradient)) ? sum : Double.NEGATIVE_INFINITY;
    }

    private void addAutoregressions(PanelParameters now, FactorMoments moments, PanelParameters slope) {
        int factors = model.factors();
        for (int j = 0; j < factors; j++) {
            double[][] lagged = Matrices.zeros(times, model.lags() + 1);
            for (int t = 0; t < times; t++) {
                for (int lag = 0; lag <= Math.min(t, model.lags()); lag++) {
                    lagged[t][lag] = moments.product(t * factors + j, lag * factors);
                }
            }
            Autoregression.addSlopes(now.partials()[j], lagged, regions, slope.partials()[j]);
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
}
