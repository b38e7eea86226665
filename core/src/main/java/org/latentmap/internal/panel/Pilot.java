package org.latentmap.internal.panel;

import java.util.List;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.sampler.Preconditioner;

/**
 * A short run that finds where the chains should start. In each of several rounds it estimates the posterior's
 * curvature, which preconditions the next round and, in the end, the chains. It leaves the prior as it is. The paper
 * makes such a run's posterior mean the loadings' prior mean, but that counts the data twice, and in a small panel
 * gives intervals that are too narrow and factors whose sd is too small.
 *
 * @param centre the mean position over the draws that follow the last round
 * @param logDensity its mean over those draws
 * @param logDensitySd its sd over those draws
 * @param fitted the mean of F Lambda' over those draws, laid out as the data
 * @param noiseVariance the mean over the variables
 * @param cutShort whether its deadline came before its last round had ended
 */
record Pilot(
        PanelChain.Start start,
        double[] centre,
        double logDensity,
        double logDensitySd,
        double[][] fitted,
        double noiseVariance,
        boolean cutShort) {
    private static final int[] ROUNDS = {15, 25, 40, 60};
    private static final int CURVATURES = 3;
    private static final int AVERAGED_DRAWS = 30;

    static double[][] firstPriorLoadings(PanelData data, PanelModel model) {
        double[][] loadings = new double[data.variables().size()][model.factors()];
        for (int j = 0; j < model.factors(); j++) {
            loadings[model.leads().get(j)][j] = 1;
        }
        return loadings;
    }

    static Pilot run(
            PanelData data, PanelModel model, double[][] priorLoadings, Deadline deadline, RandomGenerator random) {
        double[] position = PanelParameters.start(data, model, random).position();
        Preconditioner shape = new Preconditioner(Matrices.identity(position.length));
        PanelChain chain = new PanelChain(data, model, new PanelChain.Start(position, shape, priorLoadings), 0, random);
        DMatrixRMaj curvature = new DMatrixRMaj(position.length, position.length);
        chain.addCurvature(1, curvature);
        for (int length : ROUNDS) {
            shape = Preconditioner.of(curvature);
            chain.precondition(shape, length);
            curvature.zero();
            for (int left = length - 1; left >= 0; left--) {
                Workers.stopIfCancelled();
                if (deadline.hasPassed()) {
                    return summarise(chain, new PanelLayout(data, model), shape, true);
                }
                chain.warmUp();
                if (left % (length / 5) == 0 && left / (length / 5) < CURVATURES) {
                    chain.addCurvature(1.0 / CURVATURES, curvature);
                }
            }
        }
        return summarise(chain, new PanelLayout(data, model), Preconditioner.of(curvature), false);
    }

    private static Pilot summarise(PanelChain chain, PanelLayout at, Preconditioner shape, boolean cutShort) {
        int count = at.data().variables().size();
        int draws = cutShort ? 1 : AVERAGED_DRAWS;
        double[][] fitted =
                new double[at.data().values().length][at.data().regions().size()];
        List<String> names = at.variables();
        double[] centre = new double[shape.axes().length];
        double[] logDensities = new double[draws];
        double noise = 0;
        for (int draw = 0; draw < draws; draw++) {
            Workers.stopIfCancelled();
            double[] reported = chain.draw();
            float[] state = chain.snapshot();
            Vectors.addScaled(centre, 1.0 / draws, chain.parameters().position());
            logDensities[draw] = chain.logDensity();
            for (int k = 0; k < count; k++) {
                noise += Math.pow(
                                reported[
                                        names.indexOf(Variables.residualSd(
                                                at.data().variables().get(k)))],
                                2)
                        / draws
                        / count;
                for (int j = 0; j < at.model().factors(); j++) {
                    double share = (double) state[at.loading(k, j)] / draws;
                    for (int t = 0; t < at.data().times(); t++) {
                        int first = at.score(t, j, 0);
                        for (int region = 0; region < fitted[0].length; region++) {
                            fitted[t * count + k][region] += share * state[first + region];
                        }
                    }
                }
            }
        }
        return new Pilot(
                new PanelChain.Start(chain.parameters().position(), shape, chain.priorLoadings()),
                centre,
                Vectors.mean(logDensities),
                cutShort ? 0 : Math.sqrt(Vectors.variance(logDensities)),
                fitted,
                noise,
                cutShort);
    }
}
