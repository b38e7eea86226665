package org.latentmap.internal.panel;

import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * All parameters but Phi. A position holds the free scaled loadings factor by factor, with log q in the lead's place; then
 * the rows of the root, with a log diagonal; then the atanh of the partial autocorrelations.
 *
 * @param scaled Lambda diag(q), by variable and then factor: the loadings on factors with innovations of variance 1
 * @param root lower triangular, with root root' the inverse of Psi
 * @param partials by factor, then lag
 */
record PanelParameters(PanelModel model, double[][] scaled, double[][] root, double[][] partials) {
    static PanelParameters blank(PanelModel model, int variables) {
        return new PanelParameters(
                model,
                Matrices.zeros(variables, model.factors()),
                Matrices.zeros(variables, variables),
                Matrices.zeros(model.factors(), model.lags()));
    }

    static int dimension(PanelModel model, int variables) {
        int factors = model.factors();
        return variables * factors
                - factors * (factors - 1) / 2
                + variables * (variables + 1) / 2
                + model.lags() * (model.common() ? 1 : factors);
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
        return parameters;
    }

    double[] position() {
        double[] position = new double[dimension(model, root.length)];
        forEach((coordinate, row, column, link) -> position[coordinate] = switch (link) {
            case PLAIN -> row[column];
            case LOG -> Math.log(row[column]);
            case ATANH -> 0.5 * Math.log((1 + row[column]) / (1 - row[column]));
        });
        return position;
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
        for (int j = 0; j < model.factors(); j++) {
            double rho = random.nextDouble(0.3, 0.95);
            start.partials[j][0] = rho;
            double[] parts = PanelModel.takeOut(rest, model.leads().get(j));
            parts[model.leads().get(j)] += 0.05;
            for (int k = 0; k < count; k++) {
                start.scaled[k][j] = parts[k] * Math.sqrt(1 - rho * rho);
            }
        }
        return start;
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

    /** Psi. */
    double[][] noiseCovariance() {
        double[][] inverseRoot = Matrices.identity(root.length);
        Matrices.whitenRows(new DMatrixRMaj(root), inverseRoot);
        return Matrices.gram(Matrices.transposed(inverseRoot));
    }
}
