package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;

/**
 * The log density of each region's variables at each time, given all other data, draw by draw, as WAIC and leave-one-out
 * need it. The factors, a free Phi and the region's own gaps are integrated out exactly, so models with different factors
 * and different Phi predict the same thing from the same information.
 *
 * <p>The unit is a region at one time, and not its whole series, because a whole series has so much sway over the
 * parameters that importance sampling fails.
 */
public final class PanelPointwise {
    /** A task takes so many draws, one after another. */
    private static final int TASK_DRAWS = 50;

    /** Gibbs sweeps over what the fit did not keep: for a task's first draw, and for each later one if there are gaps. */
    private static final int FIRST_SWEEPS = 20;

    private static final int SWEEPS = 3;

    /** A region at a time, each as its index. */
    public record Unit(int region, int time) {}

    private final PanelData data;
    private final PanelModel model;
    private final List<Unit> units;

    /** By unit, and by region: the rows of {@link PanelData#values} that it has, and those that it lacks. */
    private final int[][] observed;

    private final int[][] gaps;

    private PanelPointwise(PanelData data, PanelModel model) {
        this.data = data;
        this.model = model;
        units = units(data);
        observed = units.stream().map(unit -> observedRows(data, unit)).toArray(int[][]::new);
        gaps = data.gaps();
    }

    /** Those that have a value of some variable, region by region. */
    public static List<Unit> units(PanelData data) {
        return IntStream.range(0, data.regions().size() * data.times())
                .mapToObj(cell -> new Unit(cell / data.times(), cell % data.times()))
                .filter(unit -> observedRows(data, unit).length > 0)
                .toList();
    }

    private static int[] observedRows(PanelData data, Unit unit) {
        int variables = data.variables().size();
        return IntStream.range(unit.time() * variables, (unit.time() + 1) * variables)
                .filter(row -> !Double.isNaN(data.values()[row][unit.region()]))
                .toArray();
    }

    /** By each of {@link #units}, then draw, for so many draws at most. A seed gives the same on any number of threads. */
    public static double[][] of(PanelFit fit, int maxDraws, long seed, int threads, Monitor monitor) {
        PanelPointwise pointwise = new PanelPointwise(fit.data(), fit.model());
        List<ReportedDraw> draws = ReportedDraw.thinned(fit, maxDraws);
        double[][] result = new double[pointwise.units.size()][draws.size()];
        int tasks = (draws.size() + TASK_DRAWS - 1) / TASK_DRAWS;
        long[] seeds = new SplittableRandom(seed).longs(tasks).toArray();
        try (Workers workers = new Workers(threads)) {
            workers.run(
                    tasks,
                    task -> pointwise.score(draws, task * TASK_DRAWS, new SplittableRandom(seeds[task]), result),
                    done -> monitor.progress("Scoring regions", (double) done / tasks));
        }
        return result;
    }

    private void score(List<ReportedDraw> draws, int first, RandomGenerator random, double[][] result) {
        RegionConditionals regions = model.hasFreeCovariance()
                ? new FreeConditionals(data, model, gaps, draws.get(first))
                : new CarConditionals(data, model, gaps, draws.get(first));
        int sweeps = Arrays.stream(gaps).anyMatch(own -> own.length > 0) ? SWEEPS : 1;
        for (int d = first; d < Math.min(draws.size(), first + TASK_DRAWS); d++) {
            Workers.stopIfCancelled();
            regions.moveTo(draws.get(d), d == first ? FIRST_SWEEPS : sweeps, random);
            int unit = 0;
            while (unit < units.size()) {
                int region = units.get(unit).region();
                SeriesDistribution series = regions.given(region);
                for (; unit < units.size() && units.get(unit).region() == region; unit++) {
                    result[unit][d] = series.logDensity(observed[unit]);
                }
            }
        }
    }

    /**
     * The DIC of these log densities. Its plug-in deviance is that of each unit's posterior mean density (the DIC₃ of Celeux,
     * Forbes, Robert and Titterington 2006, Bayesian Analysis 1:651), since the parameters' posterior can have two peaks, and
     * their mean then fits badly.
     */
    public static Dic dic(double[][] logDensities) {
        double meanDeviance =
                -2 * Arrays.stream(logDensities).mapToDouble(Vectors::mean).sum();
        double plugIn = -2
                * Arrays.stream(logDensities)
                        .mapToDouble(draws -> Vectors.logSumExp(draws) - Math.log(draws.length))
                        .sum();
        return new Dic(meanDeviance, meanDeviance - plugIn);
    }
}
