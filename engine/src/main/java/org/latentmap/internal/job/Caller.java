package org.latentmap.internal.job;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.geo.View;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.table.TableLimits;

/**
 * What the program that runs an operation needs and allows.
 *
 * @param everyOutput whether it needs all of {@link Operation#outputs}, as a WPS server does
 * @param allowance the job's share of the machine
 * @param view the map window to draw, for a rendering transformation
 * @param checkpoints for a fit with this fingerprint
 * @param fileCheck is given what is {@linkplain #announce announced}, and may refuse it
 */
public record Caller(
        boolean everyOutput,
        long maxRows,
        long maxCells,
        Allowance allowance,
        @Nullable View view,
        Function<String, Checkpoints> checkpoints,
        Consumer<List<String>> fileCheck) {
    /** It is never refused by an estimate of memory, since a job that runs out of it harms no other. */
    public static final Caller DESKTOP = of(false, Table.MAX_ROWS, Grid.MAX_CELLS)
            .allowing(new Allowance(Integer.MAX_VALUE, Double.POSITIVE_INFINITY, Long.MAX_VALUE));

    public static final long SERVER_ROWS = 100_000;
    public static final long SERVER_CELLS = 4_000_000;

    private static Caller of(boolean everyOutput, long maxRows, long maxCells) {
        return new Caller(
                everyOutput, maxRows, maxCells, Allowance.wholeMachine(), null, fit -> Checkpoints.NONE, files -> {});
    }

    public static Caller server(long maxRows, long maxCells) {
        return of(true, maxRows, maxCells);
    }

    public Caller keeping(Function<String, Checkpoints> where) {
        return new Caller(everyOutput, maxRows, maxCells, allowance, view, where, fileCheck);
    }

    public Caller allowing(Allowance share) {
        return new Caller(everyOutput, maxRows, maxCells, share, view, checkpoints, fileCheck);
    }

    public Caller drawing(@Nullable View window) {
        return new Caller(everyOutput, maxRows, maxCells, allowance, window, checkpoints, fileCheck);
    }

    public Caller checkingFiles(Consumer<List<String>> check) {
        return new Caller(everyOutput, maxRows, maxCells, allowance, view, checkpoints, check);
    }

    /**
     * Names the data files that the run will give, before its long work, so that a clash with an input costs no waiting.
     * Styles, the report and run.json are left out, as no input is of their kind.
     */
    public void announce(List<String> files) {
        fileCheck.accept(files);
    }

    public void requireRows(Table table) {
        TableLimits.ofRows(maxRows)
                .require(table.name(), table.size(), table.columns().size());
    }

    public void requireCells(Grid grid) {
        long cells = (long) grid.columns() * grid.rows();
        if (cells > maxCells) {
            throw new BadInputException(
                    "The grid would have " + Words.count(cells, "cell") + ", and this server allows "
                            + Words.count(maxCells, "cell") + ". Choose a larger cell or a smaller extent.");
        }
    }
}
