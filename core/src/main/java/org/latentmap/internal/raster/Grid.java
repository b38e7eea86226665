package org.latentmap.internal.raster;

import java.util.Locale;
import org.latentmap.internal.run.BadInputException;
import org.locationtech.jts.geom.Envelope;

/** Square cells in a projected CRS, in that CRS's units. Row 0 is at the top. */
public record Grid(double left, double top, double cell, int columns, int rows) {
    /** This allows a grid of 5,000 x 5,000 cells twice over. */
    public static final long MAX_CELLS = 50_000_000;

    public static final int MAX_PER_SIDE = 100_000;

    /** The grid that starts at the extent's top left corner and just covers it. */
    public static Grid covering(Envelope extent, double cell) {
        // The 1e-6 keeps a rounding error from adding a row or a column to an extent that is a whole number of cells.
        double columns = Math.max(1, Math.ceil(extent.getWidth() / cell - 1e-6));
        double rows = Math.max(1, Math.ceil(extent.getHeight() / cell - 1e-6));
        if (!(columns * rows <= MAX_CELLS && Math.max(columns, rows) <= MAX_PER_SIDE)) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "The grid would have %,.0f cells (%,.0f x %,.0f), and the limit is %,d cells and %,d a side."
                            + " Choose a larger cell or a smaller extent.",
                    columns * rows,
                    columns,
                    rows,
                    MAX_CELLS,
                    MAX_PER_SIDE));
        }
        return new Grid(extent.getMinX(), extent.getMaxY(), cell, (int) columns, (int) rows);
    }

    /** As {@link #covering}, with the edges on multiples of the cell, so that grids of one cell size line up. */
    public static Grid alignedOver(Envelope extent, double cell) {
        Envelope aligned = new Envelope(extent);
        aligned.expandToInclude(Math.floor(extent.getMinX() / cell) * cell, Math.ceil(extent.getMaxY() / cell) * cell);
        return covering(aligned, cell);
    }

    public double centreX(int column) {
        return left + (column + 0.5) * cell;
    }

    public double centreY(int row) {
        return top - (row + 0.5) * cell;
    }

    public Envelope extent() {
        return new Envelope(left, left + columns * cell, top - rows * cell, top);
    }
}
