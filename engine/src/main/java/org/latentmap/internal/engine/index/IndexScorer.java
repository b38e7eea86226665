package org.latentmap.internal.engine.index;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.fit.NamedFit;
import org.latentmap.internal.fit.SameData;
import org.latentmap.internal.fit.Scorer;
import org.latentmap.internal.index.IndexCriteria;
import org.latentmap.internal.index.IndexData;
import org.latentmap.internal.index.IndexFit;
import org.latentmap.internal.index.IndexPointwise;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;

/** Scores fits to the same indicators by how well they predict those of an area, or a city, that is left out. */
final class IndexScorer implements Scorer {
    private final List<IndexContent> fits;
    private final int threads;

    IndexScorer(List<NamedFit> named, int threads) {
        this.threads = threads;
        fits = named.stream()
                .map(fit -> fit.fitted().content(IndexContent.class))
                .toList();
        for (int index = 1; index < fits.size(); index++) {
            requireSameData(fits.get(0), fits.get(index), new SameData(named.get(0), named.get(index)));
        }
    }

    private static void requireSameData(IndexContent first, IndexContent second, SameData check) {
        check.require(
                ofCities(first) == ofCities(second),
                "model different data, one the areas and one the cities' means",
                "Compare asfm and afm only with each other.");
        check.require(
                allIds(first).equals(allIds(second)),
                ofCities(first) ? "have different cities" : "have different areas",
                "Fit each model to the same file, with the same " + (ofCities(first) ? "--group." : "--id."));
        IndexData one = first.fit().data();
        IndexData other = second.fit().data();
        check.requireSameColumns(one.indicators(), other.indicators());
        double[][] weights = weightsByArea(one);
        double[][] otherWeights = weightsByArea(other);
        for (int k = 0; k < one.indicators().size(); k++) {
            String name = one.indicators().get(k);
            int match = other.indicators().indexOf(name);
            check.requireSameValues(name, one.values()[k], other.values()[match]);
            check.require(
                    Arrays.equals(weights[k], otherWeights[match]),
                    "count " + Words.quote(name) + " differently, as a value that a whole city shares counts only once",
                    "Fit each model with the same --group, or leave that indicator out.");
        }
    }

    /** By indicator, then area; 0 where there is no value. */
    private static double[][] weightsByArea(IndexData data) {
        double[][] byCity = data.weights();
        return IntStream.range(0, byCity.length)
                .mapToObj(k -> IntStream.range(0, data.tracts())
                        .mapToDouble(area -> Double.isNaN(data.values()[k][area]) ? 0 : byCity[k][data.cityOf()[area]])
                        .toArray())
                .toArray(double[][]::new);
    }

    private static boolean ofCities(IndexContent fit) {
        return fit.details().model().aggregates();
    }

    private static List<String> allIds(IndexContent fit) {
        return ofCities(fit)
                ? fit.details().data().cities()
                : fit.details().regions().ids();
    }

    @Override
    public Wording wording() {
        return new Wording(
                ofCities(fits.get(0)) ? "city" : "area",
                "All its indicators are left out together, and predicted from those of the others.",
                "As in criteria.csv, with each index counted as a parameter.",
                "Such a row has much sway over the fit, so check its values.");
    }

    @Override
    public List<String> ids() {
        return Arrays.stream(IndexPointwise.scoredTracts(fits.get(0).fit().data()))
                .mapToObj(allIds(fits.get(0))::get)
                .toList();
    }

    @Override
    public Score score(int index, Monitor monitor) {
        IndexFit fit = fits.get(index).fit();
        double[][] logLikelihoods =
                IndexPointwise.of(fit, Scorer.drawsFor(fit.data().tracts()), threads, monitor);
        return Score.of(IndexCriteria.of(fit).dic(), logLikelihoods);
    }
}
