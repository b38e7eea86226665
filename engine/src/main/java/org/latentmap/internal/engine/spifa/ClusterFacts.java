package org.latentmap.internal.engine.spifa;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.text.Cells;

/** What the terminal, the report and run.json say of the clusters of the rows that a fit uses. */
final class ClusterFacts {
    /** An sd that rests on fewer values than this is known only to a factor of about two. */
    private static final int FEW_CLUSTERS = 5;

    private ClusterFacts() {}

    /** Refuses a survey whose rows are all in one cluster. */
    static void requireSeveral(Survey survey) {
        survey.clusters().filter(clusters -> clusters.count() < 2).ifPresent(clusters -> {
            throw new BadInputException("All the rows used are in one cluster, " + origin(clusters)
                    + ", and a cluster effect needs several. Name a column of smaller clusters with --cluster, or give"
                    + " --cluster none.");
        });
    }

    /** Such as "400 clusters, by place, with 1 to 57 respondents each". Empty if there are none and no place is shared. */
    static Optional<String> inWords(Survey survey) {
        if (survey.clusters().isPresent()) {
            Clusters clusters = survey.clusters().get();
            IntSummaryStatistics sizes = Arrays.stream(clusters.sizes()).summaryStatistics();
            return Optional.of(Words.count(clusters.count(), "cluster") + ", " + origin(clusters) + ", with "
                    + (sizes.getMin() < sizes.getMax() ? sizes.getMin() + " to " : "")
                    + Words.count(sizes.getMax(), "respondent") + " each");
        }
        int sharing = Clusters.of(null, survey.positions()).sharing();
        if (sharing == 0) {
            return Optional.empty();
        }
        return Optional.of(
                sharing < ClusterReader.MIN_SHARING
                        ? "None, since only " + sharing + " respondents share places and it takes "
                                + ClusterReader.MIN_SHARING + " to estimate an effect"
                        : "None, although " + Words.count(sharing, "respondent") + " share places");
    }

    private static String origin(Clusters clusters) {
        return clusters.column()
                .map(name -> "by the column " + Words.quote(name))
                .orElse("by place");
    }

    /** Present if the clusters are too few or too small to say much of their effects' size. */
    static Optional<String> doubt(Survey survey) {
        return survey.clusters()
                .filter(clusters -> clusters.count() < FEW_CLUSTERS || clusters.sharing() < ClusterReader.MIN_SHARING)
                .map(clusters -> "The prior, more than the data, sets cluster_sd: there are only "
                        + (clusters.count() < FEW_CLUSTERS
                                ? Words.count(clusters.count(), "cluster")
                                : Words.count(clusters.sharing(), "respondent") + " who share a cluster")
                        + ". Check the clusters, or give --cluster none.");
    }

    /** Adds the number of clusters, and the posterior mean of each part's share of each factor's variance. */
    static void addTo(ObjectNode json, SpifaFit fit) {
        json.put("clusters", fit.survey().clusters().map(Clusters::count).orElse(0));
        ObjectNode shares = json.putObject("variance_shares");
        List<String> factors = fit.model().factorNames();
        for (int k = 0; k < factors.size(); k++) {
            ObjectNode own = shares.putObject(factors.get(k));
            for (SpifaFit.VariancePart part : SpifaFit.VariancePart.values()) {
                own.put(part.name().toLowerCase(Locale.ROOT), Cells.rounded(Vectors.mean(fit.varianceShares(k, part))));
            }
        }
    }
}
