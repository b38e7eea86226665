package org.latentmap.internal.engine.spifa;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.results.CsvFile;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.spifa.Scores;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaQuantities;
import org.latentmap.internal.spifa.UnansweredScores;
import org.latentmap.internal.spifa.UnlocatedScores;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** The factor scores of every row of the input, including those that the fit left out. */
final class RowScores {
    /** They leave a Monte Carlo error of 3% of a score's sd. */
    private static final int DRAWS = 1000;

    private final SpifaContent saved;
    private final long seed;
    private final Respondents respondents;
    private final List<FactorSpec> factors;

    /** By row: each factor's mean and sd in turn, or null. */
    private final @Nullable Double[][] values;

    RowScores(SpifaContent saved, long seed, int threads, Monitor monitor) {
        this.seed = seed;
        this.saved = saved;
        respondents = saved.respondents();
        factors = saved.fit().model().factors();
        values = new Double[respondents.size()][2 * factors.size()];
        int[] used = saved.usedRows();
        Scores scores = saved.fit().scores();
        for (int i = 0; i < used.length; i++) {
            for (int k = 0; k < factors.size(); k++) {
                set(used[i], k, scores.mean()[k][i], scores.sd()[k][i]);
            }
        }
        int[] unanswered = rows(ScoreBasis.LOCATION);
        Map<Integer, Integer> clusters = respondents.fittedClusters(unanswered, saved.isSpatial());
        fromLocationAndCluster(clusters);
        fromLocation(
                Arrays.stream(unanswered)
                        .filter(row -> !clusters.containsKey(row))
                        .toArray(),
                threads,
                (task, fraction) -> monitor.progress("Scoring", fraction / 2));
        fromAnswers(rows(ScoreBasis.ANSWERS), monitor.stage(0.5, 1));
    }

    private int[] rows(ScoreBasis basis) {
        return IntStream.range(0, respondents.size())
                .filter(row -> basis(row) == basis)
                .toArray();
    }

    private ScoreBasis basis(int row) {
        return ScoreBasis.of(respondents, row, saved.isSpatial());
    }

    private void set(int row, int factor, double mean, double sd) {
        values[row][2 * factor] = Cells.rounded(mean);
        values[row][2 * factor + 1] = Cells.rounded(sd);
    }

    private Targets targets(int[] rows) {
        return new Targets(
                requireNonNull(respondents.locations()).positions(rows),
                Arrays.stream(rows).mapToObj(respondents.all()::designOf).toList());
    }

    private void fromLocationAndCluster(Map<Integer, Integer> clusterByRow) {
        if (clusterByRow.isEmpty()) {
            return;
        }
        int[] rows = clusterByRow.keySet().stream().mapToInt(Integer::intValue).toArray();
        Scores scores = UnansweredScores.of(
                saved.fit().thinned(DRAWS),
                targets(rows),
                clusterByRow.values().stream().mapToInt(Integer::intValue).toArray());
        for (int k = 0; k < factors.size(); k++) {
            for (int i = 0; i < rows.length; i++) {
                set(rows[i], k, scores.mean()[k][i], scores.sd()[k][i]);
            }
        }
    }

    /** For rows whose clusters the fit has not seen. */
    private void fromLocation(int[] rows, int threads, Monitor monitor) {
        if (rows.length == 0) {
            return;
        }
        SpifaFit fit = saved.fit().thinned(DRAWS);

        List<Quantity> all = IntStream.range(0, factors.size())
                .mapToObj(k -> SpifaQuantities.factor(fit, k, true))
                .toList();
        float[][][] predicted =
                SpifaQuantities.predictor(fit, Threshold.above(0), all).predict(targets(rows), threads, monitor);
        for (int k = 0; k < factors.size(); k++) {
            for (int i = 0; i < rows.length; i++) {
                set(rows[i], k, predicted[k][Surface.MEAN.index()][i], predicted[k][Surface.SD.index()][i]);
            }
        }
    }

    /** Rows with the same answers and cluster get the same scores. */
    private void fromAnswers(int[] rows, Monitor monitor) {
        if (rows.length == 0) {
            return;
        }
        SpifaFit fit = saved.fit().thinned(DRAWS / 4);
        UnlocatedScores anywhere = UnlocatedScores.anywhere(fit);
        Map<Integer, Integer> clusters = respondents.fittedClusters(rows, saved.isSpatial());
        for (int i = 0; i < rows.length; i++) {
            monitor.progress("Scoring", (double) i / rows.length);
            Integer cluster = clusters.get(rows[i]);
            UnlocatedScores scorer = cluster == null ? anywhere : UnlocatedScores.inCluster(fit, cluster);
            double[][] moments = scorer.score(respondents.all(), rows[i], new SplittableRandom(seed));
            for (int k = 0; k < factors.size(); k++) {
                set(rows[i], k, moments[0][k], moments[1][k]);
            }
        }
    }

    private List<String> header() {
        return Stream.concat(
                        Stream.of("id"),
                        factors.stream().flatMap(factor -> Stream.of(factor.name() + "_mean", factor.name() + "_sd")))
                .toList();
    }

    private List<@Nullable Object> cells(int row) {
        List<@Nullable Object> cells = new ArrayList<>(Arrays.asList(values[row]));
        cells.add(0, respondents.ids().get(row));
        return cells;
    }

    Product.Document toCsv() {
        return CsvFile.of(header(), () -> IntStream.range(0, respondents.size()).mapToObj(this::cells));
    }

    /** With each row's point, its number of answers, and what its scores rest on. */
    Table toTable() {
        List<Table.Column> columns = new ArrayList<>();
        header().forEach(name -> columns.add(new Table.Column(name, columns.isEmpty() ? String.class : Double.class)));
        columns.add(new Table.Column("answers", Integer.class));
        columns.add(new Table.Column("basis", String.class));
        Locations locations = respondents.locations();
        GeometryFactory factory = new GeometryFactory();
        List<Table.Row> rows = new ArrayList<>();
        for (int row = 0; row < respondents.size(); row++) {
            List<@Nullable Object> cells = cells(row);
            cells.add(respondents.answerCount(row));
            cells.add(basis(row).label());
            Point point =
                    locations != null && locations.has(row) ? factory.createPoint(locations.coordinate(row)) : null;
            rows.add(new Table.Row(cells.toArray(), point, 0));
        }
        Table.Shapes shapes = locations == null ? null : new Table.Shapes(Point.class, locations.crs(), false);
        return new Table("scores", columns, rows, shapes, List.of());
    }
}
