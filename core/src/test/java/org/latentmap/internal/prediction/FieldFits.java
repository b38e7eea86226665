package org.latentmap.internal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.field.Correlations;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

/** Made-up fits of one factor with one field. */
public final class FieldFits {
    public static final double SD = 0.8;

    private FieldFits() {}

    /**
     * Draws that share 70% of their variance, as those of a fairly informative survey do. Their values are drawn at
     * the usual range, and each states that range times exp(logRatio).
     */
    public static List<FieldDraw> draws(
            Kernel kernel, Places places, double usualMetres, int count, ToDoubleFunction<RandomGenerator> logRatio) {
        RandomGenerator random = new SplittableRandom(1);
        DMatrixRMaj root = Correlations.among(kernel, places.positions(), usualMetres);
        Matrices.cholesky(root);
        double[] common = Vectors.gaussian(places.size(), random);
        List<FieldDraw> draws = new ArrayList<>();
        for (int d = 0; d < count; d++) {
            DMatrixRMaj white = new DMatrixRMaj(places.size(), 1);
            Arrays.setAll(white.data, i -> Math.sqrt(0.7) * common[i] + Math.sqrt(0.3) * random.nextGaussian());
            double[] field = CommonOps_DDRM.mult(root, white, null).data;
            Vectors.scale(field, SD);
            draws.add(
                    new FieldDraw(SD, usualMetres * Math.exp(logRatio.applyAsDouble(random)), Vectors.toFloats(field)));
        }
        return draws;
    }

    /** The household noise has sd 0.6. */
    public static SpifaFit of(Kernel kernel, Places places, List<FieldDraw> draws) {
        ModelSpec model = ModelSpec.of(List.of(new FactorSpec(
                "f", Surveys.items(1, 2), FieldSpec.scaledTo(places).with(kernel), null)));
        Survey survey = Surveys.oneFactor(1, 1, 1);
        Parameters parameters = Parameters.blank(survey, 1, 1);
        parameters.mixing()[0][0] = 1;
        parameters.noise()[0][0] = 0.36;
        return new SpifaFit(
                survey,
                model,
                places,
                null,
                null,
                Collections.nCopies(draws.size(), parameters),
                List.of(draws),
                List.of(),
                0,
                null,
                0);
    }
}
