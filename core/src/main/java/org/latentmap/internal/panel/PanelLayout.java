package org.latentmap.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Monitored;
import org.latentmap.internal.sampler.SnapshotLayout;

/**
 * Where each unknown lies in a snapshot; saved fits rely on it. The loadings come by variable and factor, and then the
 * scores by time, factor and region. The forecast times follow the observed ones.
 */
public record PanelLayout(PanelData data, PanelModel model) implements SnapshotLayout {
    public int loading(int variable, int factor) {
        return variable * model.factors() + factor;
    }

    public int score(int time, int factor, int region) {
        return loading(data.variables().size(), 0)
                + (time * model.factors() + factor) * data.regions().size()
                + region;
    }

    @Override
    public int size() {
        return score(data.times() + model.horizon(), 0, 0);
    }

    public List<String> factorNames() {
        return IntStream.rangeClosed(1, model.factors())
                .mapToObj(number -> "factor" + number)
                .toList();
    }

    /** The name of the autocorrelation of a variable's lasting error. */
    public static String residualRho(String variable) {
        return "residual_rho[" + variable + "]";
    }

    /** Receives the name and value of each reported variable. */
    private interface Visitor {
        void visit(Supplier<String> name, double value);
    }

    /** For each factor, scores of evenly spaced regions, which take evenly spaced times by turns. */
    @Override
    public List<Monitored> monitored() {
        int regions = data.regions().size();
        int count = Math.min(Monitored.PER_KIND, data.times() * regions);
        int[] times = Vectors.spaced(data.times(), count);
        return IntStream.range(0, model.factors())
                .mapToObj(factor -> Monitored.among(
                        "a region's score on " + factorNames().get(factor),
                        count,
                        member -> score(times[member % times.length], factor, member * regions / count)))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public List<String> variables() {
        List<String> names = new ArrayList<>();
        int count = data.variables().size();
        visit(
                PanelParameters.at(new double[PanelParameters.dimension(model, count)], model, count),
                1,
                (name, value) -> names.add(name.get()));
        if (model.hasFreeCovariance()) {
            data.regions().forEach(region -> names.add("region_sd[" + region + "]"));
        } else if (model.spatial() == PanelModel.Spatial.SPARSE) {
            names.add("phi");
        }
        return names;
    }

    double[] reported(PanelParameters parameters, RegionCovariance regions) {
        DoubleStream.Builder values = DoubleStream.builder();
        visit(parameters, regions.meanVariance(), (name, value) -> values.add(value));
        Arrays.stream(regions.reported()).forEach(values);
        return values.build().toArray();
    }

    /**
     * Only the product of Phi's scale and the others is identified, so Phi's goes into the sds. A residual sd is the
     * error's own, and not that of its innovations.
     */
    private void visit(PanelParameters parameters, double regionVariance, Visitor visitor) {
        List<String> names = data.variables();
        double[][] loadings = parameters.loadings();
        IntStream.range(0, model.factors()).forEach(j -> {
            String factor = "factor" + (j + 1);
            IntStream.range(0, names.size())
                    .filter(k -> model.isFree(k, j))
                    .forEach(k -> visitor.visit(() -> Variables.loading(names.get(k), factor), loadings[k][j]));
            visitor.visit(
                    () -> "innovation_sd[" + factor + "]", parameters.innovationSd(j) * Math.sqrt(regionVariance));
            double[] coefficients = Autoregression.of(parameters.partials()[j]).coefficients()[model.lags()];
            IntStream.range(0, model.common() && j > 0 ? 0 : model.lags())
                    .forEach(lag -> visitor.visit(
                            () -> "rho[" + (model.common() ? "" : factor + ",") + (lag + 1) + "]", coefficients[lag]));
        });
        double[][] noise = parameters.noiseCovariance();
        IntStream.range(0, names.size()).forEach(k -> {
            visitor.visit(
                    () -> Variables.residualSd(names.get(k)),
                    Math.sqrt(noise[k][k] * regionVariance)
                            / parameters.filter().weight(0, k));
            IntStream.range(0, k)
                    .forEach(l -> visitor.visit(
                            () -> "residual_" + Variables.correlation(names.get(l), names.get(k)),
                            noise[k][l] / Math.sqrt(noise[k][k] * noise[l][l])));
        });
        if (model.hasLastingErrors()) {
            IntStream.range(0, names.size())
                    .forEach(k -> visitor.visit(
                            () -> residualRho(names.get(k)), parameters.errorRho()[k]));
        }
    }
}
