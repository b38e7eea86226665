package org.latentmap.internal.raster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.union.UnaryUnionOp;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/**
 * Finds hotspots, which are the connected patches of cells above a level. It finds the unbroken runs of such cells in
 * each row, and joins runs that touch in neighbouring rows. Cells that meet only at a corner are not joined.
 */
public final class Hotspots {
    /** Cells {@code from} up to but not including {@code to} of one row, as a node of a union-find forest. */
    private static final class Run {
        final int row;
        final int from;
        final int to;
        final int peakColumn;
        final float peak;
        Run parent = this;

        Run(int row, int from, int to, float[] values) {
            this.row = row;
            this.from = from;
            this.to = to;
            peakColumn = IntStream.range(from, to).reduce(from, (best, i) -> values[i] > values[best] ? i : best);
            peak = values[peakColumn];
        }

        Run root() {
            Run run = this;
            while (run.parent != run) {
                run.parent = run.parent.parent;
                run = run.parent;
            }
            return run;
        }
    }

    private record Patch(List<Run> runs, double squareMetres) {}

    private Hotspots() {}

    /** Returns the patches in which the exceedance is above the level, the largest first. */
    public static List<Hotspot> find(String factor, Band exceedance, double level, Ground ground) {
        Grid grid = exceedance.grid();
        Map<Run, List<Run>> connected = runs(exceedance, level).stream()
                .collect(Collectors.groupingBy(Run::root, LinkedHashMap::new, Collectors.toList()));
        List<Patch> patches = connected.values().stream()
                .map(runs -> new Patch(runs, squareMetres(runs, grid, ground)))
                .sorted(Comparator.comparingDouble(Patch::squareMetres).reversed())
                .toList();
        List<Hotspot> hotspots = new ArrayList<>();
        for (Patch patch : patches) {
            Run highest = Collections.max(patch.runs(), Comparator.comparingDouble(run -> run.peak));
            hotspots.add(new Hotspot(
                    factor,
                    factor + " #" + (hotspots.size() + 1),
                    outline(patch.runs(), grid),
                    patch.squareMetres(),
                    highest.peak,
                    new Coordinate(grid.centreX(highest.peakColumn), grid.centreY(highest.row))));
        }
        return hotspots;
    }

    private static List<Run> runs(Band exceedance, double level) {
        List<Run> runs = new ArrayList<>();
        int columns = exceedance.grid().columns();
        Run[] above = new Run[columns];
        for (int row = 0; row < exceedance.grid().rows(); row++) {
            float[] values = exceedance.row(row);
            Run[] here = new Run[columns];
            int from = 0;
            while (from < columns) {
                int to = from;
                while (to < columns && values[to] > level) {
                    to++;
                }
                if (to > from) {
                    Run run = new Run(row, from, to, values);
                    runs.add(run);
                    for (int column = from; column < to; column++) {
                        here[column] = run;
                        if (above[column] != null) {
                            run.root().parent = above[column].root();
                        }
                    }
                }
                from = to + 1;
            }
            above = here;
        }
        return runs;
    }

    private static double squareMetres(List<Run> runs, Grid grid, Ground ground) {
        return runs.stream()
                .mapToDouble(run -> (run.to - run.from)
                        * ground.squareMetres(
                                grid.centreX((run.from + run.to) / 2), grid.centreY(run.row), grid.cell()))
                .sum();
    }

    /**
     * Outlines a patch. The runs are united in column and row numbers, where there is no rounding error, and only then
     * moved to the grid's CRS.
     */
    private static Geometry outline(List<Run> runs, Grid grid) {
        GeometryFactory factory = new GeometryFactory();
        Geometry cells = UnaryUnionOp.union(runs.stream()
                .map(run -> factory.toGeometry(new Envelope(run.from, run.to, run.row, run.row + 1)))
                .toList());
        return new AffineTransformation(grid.cell(), 0, grid.left(), 0, -grid.cell(), grid.top())
                .transform(DouglasPeuckerSimplifier.simplify(cells, 0));
    }
}
