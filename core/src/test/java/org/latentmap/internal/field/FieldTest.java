package org.latentmap.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;

/** Both kinds of field against the exact covariance. The printed errors are those in docs/validation.md. */
class FieldTest {
    @ParameterizedTest
    @CsvSource({
        "DENSE, uniform, 100, 0.001",
        "DENSE, clustered, 90, 0.001",
        "VECCHIA, uniform, 200, 0.03",
        "VECCHIA, uniform, 600, 0.03",
        "VECCHIA, clustered, 600, 0.03"
    })
    @Tag("long")
    void covarianceIsCloseToTheExactOneHalfwayBetweenNodes(FieldMethod method, String layout, int count, double limit) {
        Places places = Places.distinct(Layouts.named(layout, count, 1600));
        Field.Transform transform = method.create(places, Kernel.EXPONENTIAL).newTransform();
        double worstError = 0;
        double worstDivergence = 0;
        for (double node : new double[] {3.6, 5.2, 6.8, 8.4}) {
            double logRange = node + (method == FieldMethod.DENSE ? 0.05 : 0.1);
            transform.moveTo(logRange);
            DMatrixRMaj exact = Layouts.correlation(places.positions(), places.positions(), Math.exp(logRange));
            DMatrixRMaj columns = columnsOf(transform, count);
            DMatrixRMaj error = CommonOps_DDRM.subtract(CommonOps_DDRM.multTransA(columns, columns, null), exact, null);
            worstError = Math.max(worstError, CommonOps_DDRM.elementMaxAbs(error));
            worstDivergence = Math.max(worstDivergence, divergence(exact, transform) / count);
        }
        System.out.printf(
                "%s %s %d: largest covariance error %.5f, KL per place %.7f%n",
                method, layout, count, worstError, worstDivergence);
        assertThat(worstError).isLessThan(limit);
        assertThat(worstDivergence).isBetween(0.0, 1e-3);
    }

    /** The correlations at half the range are from the formulas, by hand. */
    @ParameterizedTest
    @CsvSource({
        "MATERN1, 0.828221",
        "MATERN32, 0.784888",
        "MATERN52, 0.828649",
        "GAUSSIAN, 0.778801",
        "SPHERICAL, 0.3125"
    })
    @Tag("long")
    void otherKernelsAreApproximatedToo(Kernel kernel, double atHalfRange) {
        assertThat(kernel.correlation(50, 100)).isCloseTo(atHalfRange, within(1e-6));
        for (FieldMethod method : List.of(FieldMethod.DENSE, FieldMethod.VECCHIA)) {
            Places places = Places.distinct(Layouts.uniform(300, 1600, 1));
            Field.Transform transform = method.create(places, kernel).newTransform();
            double worst = 0;
            for (double logRange : new double[] {4.63, 5.63, 6.63, 7.63}) {
                transform.moveTo(logRange);
                DMatrixRMaj columns = columnsOf(transform, 300);
                DMatrixRMaj found = CommonOps_DDRM.multTransA(columns, columns, null);
                for (int at = 0; at < found.data.length; at++) {
                    double exact =
                            kernel.correlation(places.get(at / 300).metresTo(places.get(at % 300)), Math.exp(logRange));
                    worst = Math.max(worst, Math.abs(found.data[at] - exact));
                }
            }
            System.out.printf("%s %s: largest covariance error %.4f%n", kernel, method, worst);
            assertThat(worst).isLessThan(method == FieldMethod.DENSE ? 0.005 : 0.08);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"DENSE", "VECCHIA"})
    void whitenUndoesColour(FieldMethod method) {
        Places places = Places.distinct(Layouts.clustered(90, 1000, 1));
        Field.Transform transform = method.create(places, Kernel.EXPONENTIAL).newTransform();
        transform.moveTo(5.33);
        double[] white = new SplittableRandom(1).doubles(90, -2, 2).toArray();
        double[] values = new double[90];
        double[] back = new double[90];
        transform.colour(white, values);
        transform.whiten(values, back, 90);
        assertThat(back).containsExactly(white, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(names = {"DENSE", "VECCHIA"})
    void placesAMicrometreApartUnderAHugeRangeStayFinite(FieldMethod method) {
        Places places = Places.distinct(Layouts.uniform(40, 1e-5, 1));
        Field.Transform transform = method.create(places, Kernel.EXPONENTIAL).newTransform();
        transform.moveTo(Math.log(1e9));
        assertThat(transform.logDeterminant(places.size())).isFinite();
    }

    @Test
    void sizeChoosesTheMethod() {
        assertThat(FieldMethod.AUTO.resolve(100)).isEqualTo(FieldMethod.DENSE);
        assertThat(FieldMethod.AUTO.resolve(101)).isEqualTo(FieldMethod.VECCHIA);
        assertThatThrownBy(() -> FieldMethod.DENSE.resolve(5000)).hasMessageContaining("5000");
    }

    /** The transpose of L. */
    private static DMatrixRMaj columnsOf(Field.Transform transform, int count) {
        double[][] columns = new double[count][count];
        for (int j = 0; j < count; j++) {
            double[] unit = new double[count];
            unit[j] = 1;
            transform.colour(unit, columns[j]);
        }
        return new DMatrixRMaj(columns);
    }

    /** Kullback-Leibler, from the exact distribution to the approximate one. */
    private static double divergence(DMatrixRMaj exact, Field.Transform transform) {
        int count = exact.numRows;
        DMatrixRMaj root = exact.copy();
        Matrices.cholesky(root);
        double sum = transform.logDeterminant(count) - count / 2.0;
        double[] white = new double[count];
        for (int j = 0; j < count; j++) {
            transform.whiten(CommonOps_DDRM.extractColumn(root, j, null).data, white, count);
            sum += Vectors.dot(white, white) / 2 - Math.log(root.get(j, j));
        }
        return sum;
    }
}
