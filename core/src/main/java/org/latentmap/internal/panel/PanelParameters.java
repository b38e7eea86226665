package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * All parameters but Phi. A position holds the free scaled loadings factor by factor, with log q in the lead's place; then
 * the rows of the root, with a log diagonal; then the atanh of the partial autocorrelations. With lasting errors, the
 * atanh of their coefficients follow, and the position holds {@link StationaryCoordinates}.
 *
 * @param scaled Lambda diag(q), by variable and then factor: the loadings on factors with innovations of variance 1
 * @param root lower triangular, with root root' the inverse of Psi
 * @param partials by factor, then lag
 * @param errorRho by variable, its error's autocorrelation; all 0 for fresh errors
 */
record PanelParameters(PanelModel model, double[][] scaled, double[][] root, double[][] partials, double[] errorRho) {
    static PanelParameters blank(PanelModel model, int variables) {
        return new PanelParameters(
                model,
                Matrices.zeros(variables, model.factors()),
                Matrices.zeros(variables, variables),
                Matrices.zeros(model.factors(), model.lags()),
                new double[variables]);
    }

    static int dimension(PanelModel model, int variables) {
        int factors = model.factors();
        return variables * factors
                - factors * (factors - 1) / 2
                + variables * (variables + 1) / 2
                + model.lags() * (model.common() ? 1 : factors)
                + (model.hasLastingErrors() ? variables : 0);
    }

    /** How an entry comes from its coordinate. */
    enum Link {
        PLAIN,
        LOG,
        ATANH
    }

    /** Receives each coordinate of a position, with the row and column of the parameter that it stands for. */
    interface Visitor {
        void visit(int coordinate, double[] row, int column, Link link);
    }

    /** A common autoregression's coordinates are visited once for each factor. */
    void forEach(Visitor visitor) {
        int at = 0;
        for (int j = 0; j < model.factors(); j++) {
            for (int k = 0; k < scaled.length; k++) {
                boolean lead = model.leads().get(j) == k;
                if (lead || model.isFree(k, j)) {
                    visitor.visit(at++, scaled[k], j, lead ? Link.LOG : Link.PLAIN);
                }
            }
        }
        for (int k = 0; k < root.length; k++) {
            for (int l = 0; l <= k; l++) {
                visitor.visit(at++, root[k], l, l == k ? Link.LOG : Link.PLAIN);
            }
        }
        for (int j = 0; j < model.factors(); j++) {
            for (int lag = 0; lag < model.lags(); lag++) {
                visitor.visit(at + lag + (model.common() ? 0 : j * model.lags()), partials[j], lag, Link.ATANH);
            }
        }
        at += model.lags() * (model.common() ? 1 : model.factors());
        for (int k = 0; k < errorRho.length && model.hasLastingErrors(); k++) {
            visitor.visit(at++, errorRho, k, Link.ATANH);
        }
    }

    /** Where a factor's free loadings lie in a position. */
    int[] freeLoadingCoordinates(int factor) {
        IntStream.Builder found = IntStream.builder();
        Set<double[]> loadingRows = Set.of(scaled);
        forEach((coordinate, row, column, link) -> {
            if (loadingRows.contains(row) && column == factor && link == Link.PLAIN) {
                found.add(coordinate);
            }
        });
        return found.build().toArray();
    }

    static PanelParameters at(double[] position, PanelModel model, int variables) {
        PanelParameters parameters = blank(model, variables);
        parameters.forEach((coordinate, row, column, link) -> row[column] = switch (link) {
            case PLAIN -> position[coordinate];
            case LOG -> Math.exp(position[coordinate]);
            case ATANH -> Math.tanh(position[coordinate]);
        });
        if (model.hasLastingErrors()) {
            StationaryCoordinates.toParameters(parameters);
        }
        return parameters;
    }

    double[] position() {
        double[] position = new double[dimension(model, root.length)];
        PanelParameters coordinates = scaledBy(0);
        if (model.hasLastingErrors()) {
            StationaryCoordinates.toCoordinates(coordinates);
        }
        coordinates.forEach((coordinate, row, column, link) -> position[coordinate] = switch (link) {
            case PLAIN -> row[column];
            case LOG -> Math.log(row[column]);
            case ATANH -> 0.5 * Math.log((1 + row[column]) / (1 - row[column]));
        });
        return position;
    }

    /** The parameters of data that are exp(logMultiple) times as large. The loadings and the root are new arrays. */
    PanelParameters scaledBy(double logMultiple) {
        return new PanelParameters(
                model, times(scaled, Math.exp(logMultiple)), times(root, Math.exp(-logMultiple)), partials, errorRho);
    }

    private static double[][] times(double[][] rows, double factor) {
        double[][] copy = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
        Arrays.stream(copy).forEach(row -> Vectors.scale(row, factor));
        return copy;
    }

    /** A random starting point near the principal components, rotated to the model's triangular loadings. */
    static PanelParameters start(PanelData data, PanelModel model, RandomGenerator random) {
        int count = data.variables().size();
        PanelParameters start = blank(model, count);
        double[][] rest = Matrices.transposed(Matrices.principalAxes(data.covariance(), model.factors()));
        for (int k = 0; k < count; k++) {
            start.root[k][k] =
                    1 / Math.sqrt(Math.max(0, 1 - Vectors.dot(rest[k], rest[k])) + random.nextDouble(0.05, 0.3));
        }
        for (int k = 0; k < count && model.hasLastingErrors(); k++) {
            start.errorRho[k] = near(data.autocorrelation(k), random);
            start.root[k][k] /= start.filter().weight(0, k);
        }
        for (int j = 0; j < model.factors(); j++) {
            double rho = model.hasLastingErrors()
                    ? near(data.autocorrelation(model.leads().get(j)), random)
                    : random.nextDouble(0.3, 0.95);
            start.partials[j][0] = rho;
            double[] parts = PanelModel.takeOut(rest, model.leads().get(j));
            parts[model.leads().get(j)] += 0.05;
            for (int k = 0; k < count; k++) {
                start.scaled[k][j] = parts[k] * Math.sqrt(1 - rho * rho);
            }
        }
        return start;
    }

    /** A random autocorrelation whose distance from 1 is of the order of this one's. */
    private static double near(double autocorrelation, RandomGenerator random) {
        return Math.max(-0.5, 1 - Math.max(1e-4, 1 - autocorrelation) * random.nextDouble(0.5, 1.5));
    }

    ErrorFilter filter() {
        return new ErrorFilter(errorRho);
    }

    /** By factor, its stationary sd if its innovations have variance 1. */
    double[] stationarySds() {
        double[] sds = new double[partials.length];
        for (int j = 0; j < sds.length; j++) {
            sds[j] = 1 / Math.sqrt(Autoregression.of(partials[j]).precisions()[0]);
        }
        return sds;
    }

    double innovationSd(int factor) {
        return scaled[model.leads().get(factor)][factor];
    }

    /** Lambda itself, by variable and then factor. */
    double[][] loadings() {
        double[][] loadings = Matrices.zeros(scaled.length, model.factors());
        for (int k = 0; k < scaled.length; k++) {
            for (int j = 0; j < model.factors(); j++) {
                loadings[k][j] = scaled[k][j] / innovationSd(j);
            }
        }
        return loadings;
    }

    /** Psi, which for lasting errors is the covariance of their innovations. */
    double[][] noiseCovariance() {
        double[][] inverseRoot = Matrices.identity(root.length);
        Matrices.whitenRows(new DMatrixRMaj(root), inverseRoot);
        return Matrices.gram(Matrices.transposed(inverseRoot));
    }
}
