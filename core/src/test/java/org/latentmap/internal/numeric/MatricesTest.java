package org.latentmap.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Random;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our own loops add in EJML's order, so they must give its very bits. */
class MatricesTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 5, 6, 39})
    void theCholeskyFactorIsEjmls(int order) {
        DMatrixRMaj ours = RandomMatrices_DDRM.symmetricPosDef(order, new Random(order));
        DMatrixRMaj theirs = ours.copy();
        Matrices.cholesky(ours);
        assertThat(new CholeskyDecompositionInner_DDRM(true).decompose(theirs)).isTrue();
        assertThat(ours.data).containsExactly(theirs.data);
    }

    @Test
    void aSingularMatrixIsRefused() {
        assertThatIllegalStateException()
                .isThrownBy(() -> Matrices.cholesky(new DMatrixRMaj(new double[][] {{1, 2}, {2, 4}})));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 20})
    void solvingForSeveralVectorsIsSolvingForEach(int count) {
        Random random = new Random(1);
        DMatrixRMaj factor = RandomMatrices_DDRM.symmetricPosDef(11, random);
        Matrices.cholesky(factor);
        double[][] vectors =
                Stream.generate(() -> Vectors.gaussian(11, random)).limit(count).toArray(double[][]::new);
        double[][] solutions = Matrices.solvedEach(factor, vectors);
        for (int i = 0; i < count; i++) {
            assertThat(solutions[i]).containsExactly(Matrices.solved(factor, vectors[i]));
        }
    }
}
