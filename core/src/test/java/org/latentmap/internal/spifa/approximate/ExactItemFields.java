package org.latentmap.internal.spifa.approximate;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Phi;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.regression.Design;
import org.latentmap.internal.space.Position;

/**
 * An exact Gibbs sampler for one factor and binary items with fields of their own, at the hyperparameters and loadings of an
 * approximate fit. It draws each answer's normal variable (Albert and Chib 1993), and each component from its dense
 * covariance matrix. The covariates must be the same within each group of households.
 */
final class ExactItemFields {
    private static final int WARMUP = 300;

    private final Problem problem;
    private final Propagation fit;
    private final int[] groupOf;
    private final int[] trained;
    private final int groups;
    private final RandomGenerator random = new SplittableRandom(1);

    /** A component's values by group, given normal observations of one precision at the trained households. */
    private final class Block {
        private final DMatrixRMaj covariance;
        private final DMatrixRMaj root;
        private final double precision;
        private double[] values = new double[groups];

        Block(Component component, double precision) {
            this.precision = precision;
            covariance = prior(component.posterior().hyperparameters());
            CommonOps_DDRM.invert(covariance);
            Arrays.stream(trained).forEach(row -> covariance.add(groupOf[row], groupOf[row], precision));
            CommonOps_DDRM.invert(covariance);
            root = covariance.copy();
            Matrices.cholesky(root);
        }

        void draw(IntToDoubleFunction observation) {
            DMatrixRMaj linear = new DMatrixRMaj(groups, 1);
            Arrays.stream(trained)
                    .forEach(row -> linear.data[groupOf[row]] += precision * observation.applyAsDouble(row));
            DMatrixRMaj draw = CommonOps_DDRM.mult(covariance, linear, null);
            CommonOps_DDRM.multAdd(root, DMatrixRMaj.wrap(groups, 1, Vectors.gaussian(groups, random)), draw);
            values = draw.data;
        }

        double at(int row) {
            return values[groupOf[row]];
        }
    }

    ExactItemFields(Problem problem, Propagation fit, int[] trained) {
        this.problem = problem;
        this.fit = fit;
        this.trained = trained;
        groupOf = problem.sites.groupOf();
        groups = problem.sites.placeOf().length;
    }

    private DMatrixRMaj prior(double[] logs) {
        int[] first =
                Arrays.stream(Sites.members(groupOf)).mapToInt(rows -> rows[0]).toArray();
        CurveBasis basis = problem.basis(Variant.ITEM_FIELDS);
        int[] groupOfColumn = basis.groups();
        List<Position> positions = problem.survey.positions();
        DMatrixRMaj matrix = new DMatrixRMaj(groups, groups);
        for (int g = 0; g < groups; g++) {
            for (int h = 0; h < groups; h++) {
                double metres = positions.get(first[g]).metresTo(positions.get(first[h]));
                double value = 9 + Math.exp(2 * logs[Design.FIELD_SD] - metres / Math.exp(logs[Design.RANGE]));
                value += g == h && problem.sites.areShared() ? Math.exp(2 * logs[Design.CLUSTER_SD]) : 0;
                for (int c = 1; c < groupOfColumn.length; c++) {
                    value += Math.exp(2 * logs[Design.FIRST_GROUP_SD + groupOfColumn[c]])
                            * basis.surveyed()[c][first[g]]
                            * basis.surveyed()[c][first[h]];
                }
                matrix.set(g, h, value);
            }
        }
        return matrix;
    }

    /** By item, then household: the posterior probability of a yes from a new household in the same group. */
    double[][] probabilities(int draws) {
        double[] loadings =
                fit.curves.stream().mapToDouble(curve -> curve.loadings[0]).toArray();
        double information = Vectors.dot(loadings, loadings);
        Block factor = new Block(fit.factors.get(0), 1 / (1 + 1 / information));
        List<Block> own = fit.items.stream().map(item -> new Block(item, 1)).toList();
        double[] scores = new double[groupOf.length];
        double[][] sums = new double[loadings.length][groupOf.length];
        for (int iteration = -WARMUP; iteration < draws; iteration++) {
            double[] estimates = new double[scores.length];
            for (int item = 0; item < loadings.length; item++) {
                double[] rest = new double[scores.length];
                double loading = loadings[item];
                double easiness = fit.curves.get(item).easiness;
                for (int row : trained) {
                    double mean =
                            easiness + loading * scores[row] + own.get(item).at(row);
                    rest[row] = latent(problem.survey.answers()[item][row], mean) - easiness;
                }
                own.get(item).draw(row -> rest[row] - loading * scores[row]);
                for (int row : trained) {
                    estimates[row] += loading * (rest[row] - own.get(item).at(row)) / information;
                }
            }
            factor.draw(row -> estimates[row]);
            for (int row : trained) {
                scores[row] = (factor.at(row) + information * estimates[row]) / (1 + information)
                        + random.nextGaussian() / Math.sqrt(1 + information);
            }
            for (int item = 0; iteration >= 0 && item < loadings.length; item++) {
                for (int row = 0; row < scores.length; row++) {
                    double predictor = fit.curves.get(item).easiness
                            + loadings[item] * factor.at(row)
                            + own.get(item).at(row);
                    sums[item][row] += Phi.value(predictor / Math.hypot(1, loadings[item])) / draws;
                }
            }
        }
        return sums;
    }

    private double latent(float answer, double mean) {
        if (Float.isNaN(answer)) {
            return mean + random.nextGaussian();
        }
        double sign = 2 * answer - 1;
        return mean - sign * StandardNormal.quantile((1 - random.nextDouble()) * StandardNormal.cdf(sign * mean));
    }
}
