package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemLikelihood;
import org.latentmap.internal.survey.ItemResponse;
import org.latentmap.internal.survey.Survey;

/**
 * One posterior draw of all but the fields, the cluster effects and the scores, on the reported scale.
 *
 * @param ancillary by item: the parameters of its own {@link ItemLikelihood}, such as thresholds
 * @param loadings by item, then factor
 * @param effects by factor, then column of the design
 * @param mixing by factor, then field: the multiple of the {@link FieldDraw}'s values that the factor takes
 * @param noise the covariance of the household noise
 * @param explained by factor: the variance of the covariates' effects among the respondents
 */
public record Parameters(
        double[] easiness,
        double[][] ancillary,
        double[][] loadings,
        double[][] effects,
        double[][] mixing,
        double[][] noise,
        double[] explained) {

    /** All zero. */
    public static Parameters blank(Survey survey, int factors, int fields) {
        int items = survey.items().size();
        return new Parameters(
                new double[items],
                survey.items().stream()
                        .map(item -> new double[item.likelihood().ancillaryCount()])
                        .toArray(double[][]::new),
                new double[items][factors],
                new double[factors][survey.designWidth()],
                new double[factors][fields],
                new double[factors][factors],
                new double[factors]);
    }

    /** Every array, in the order of the components. */
    public List<double[]> rows() {
        return Stream.of(new double[][] {easiness}, ancillary, loadings, effects, mixing, noise, new double[][] {
                    explained
                })
                .flatMap(Arrays::stream)
                .toList();
    }

    public ItemResponse[] responses(List<Item> items) {
        return IntStream.range(0, items.size())
                .mapToObj(j -> items.get(j).likelihood().response(ancillary[j]))
                .toArray(ItemResponse[]::new);
    }

    /** The factors' means for a household with these covariates and these values of the fields. */
    public double[] factorMeans(double[] design, double[] fields) {
        double[] means = new double[effects.length];
        Arrays.setAll(means, k -> Vectors.dot(effects[k], design) + Vectors.dot(mixing[k], fields));
        return means;
    }

    /** The factors' covariance about their means, where the fields are known only to these sds. */
    public double[][] factorCovariance(double[] fieldSds) {
        double[][] covariance = Arrays.stream(noise).map(double[]::clone).toArray(double[][]::new);
        for (int g = 0; g < fieldSds.length; g++) {
            for (int k = 0; k < noise.length; k++) {
                for (int l = 0; l < noise.length; l++) {
                    covariance[k][l] += mixing[k][g] * mixing[l][g] * fieldSds[g] * fieldSds[g];
                }
            }
        }
        return covariance;
    }
}
