package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.field.Field;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.spifa.model.Constraint;
import org.latentmap.internal.survey.ItemCorrelation;
import org.latentmap.internal.survey.ItemLikelihood;
import org.latentmap.internal.survey.Survey;

/** Scatters the chains' first states around a rough principal-component solution. */
final class StartingPoint {
    private final Structure structure;

    /** By loading: the item's correlation with the first principal component of its factor's items. */
    private final double[] rough;

    StartingPoint(Structure structure) {
        this.structure = structure;
        rough = new double[structure.loadings.length];
        DMatrixRMaj all = ItemCorrelation.of(structure.survey);
        for (int[] own : structure.loadingsOf) {
            int[] items =
                    Arrays.stream(own).map(l -> structure.loadings[l].item()).toArray();
            DMatrixRMaj among = CommonOps_DDRM.extract(all, items, items.length, items, items.length, null);
            double[] axis = Matrices.principalAxes(among, 1)[0];
            double constrained = 0;
            for (int i = 0; i < own.length; i++) {
                Constraint constraint = structure.loadings[own[i]].constraint();
                constrained += constraint == null ? 0 : axis[i] * constraint.value();
            }
            double sign = (constrained == 0 ? Vectors.sum(axis) : constrained) < 0 ? -1 : 1;
            for (int i = 0; i < own.length; i++) {
                rough[own[i]] = sign * axis[i];
            }
        }
    }

    State draw(RandomGenerator random) {
        State state = new State(structure);
        Survey survey = structure.survey;
        for (int item = 0; item < structure.items; item++) {
            ItemLikelihood.Start start = survey.items().get(item).likelihood().start(survey.answersTo(item));
            state.easiness[item] = start.easiness() + random.nextDouble(-0.5, 0.5);
            state.ancillary[item] = start.coordinates();
        }
        Arrays.setAll(state.logSmoothSd, s -> near(structure.smooths.get(s).prior(), random));
        Arrays.setAll(state.logClusterSd, k -> near(structure.clusterSdPriors[k], random));
        for (int g = 0; g < structure.spatial.length; g++) {
            FieldSpec spec = structure.spatial[g].spec();
            state.logSd[g] = near(spec.sd(), random);
            state.logRange[g] = near(spec.range(), random);
            double[] white = new double[structure.places.size()];
            double sd = Math.exp(state.logSd[g]);
            Arrays.setAll(white, place -> sd * random.nextGaussian());
            Field.Transform transform = structure.spatial[g].field().newTransform();
            transform.moveTo(state.logRange[g]);
            transform.colour(white, state.field[g]);
        }
        for (int k = 0; k < structure.factors; k++) {
            double[] score = new double[structure.households];
            for (int l : structure.loadingsOf[k]) {
                int item = structure.loadings[l].item();
                state.loadings[l] = rough[l] * random.nextDouble(0.5, 1.5);
                Constraint constraint = structure.loadings[l].constraint();
                if (constraint != null) {
                    state.loadings[l] =
                            constraint.value() * (constraint.fixed() ? 1 : 0.1 + Math.abs(state.loadings[l]));
                }
                Vectors.addScaled(score, rough[l], survey.latentResponses(item).scores());
            }
            double spread = Math.sqrt((Vectors.dot(score, score) + 1) / score.length);
            Arrays.setAll(state.noise[k], i -> 0.8 * score[i] / spread + 0.6 * random.nextGaussian());
        }
        for (int k = 0; k < structure.clusteredFactors(); k++) {
            // This gives each cluster its part of its households' rough scores.
            new ClusterStep(k).update(state, random);
        }
        return state;
    }

    private static double near(LogNormalPrior prior, RandomGenerator random) {
        return Math.log(prior.median()) + Math.min(prior.logSd(), 1) * random.nextDouble(-1, 1);
    }
}
