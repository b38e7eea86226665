package org.latentmap.internal.mapping;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.geo.MapCrs;
import org.latentmap.internal.geo.Reprojection;
import org.latentmap.internal.geo.View;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.raster.GridPrediction;
import org.latentmap.internal.raster.SurveyedArea;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.table.LocationReader;
import org.latentmap.internal.table.MissingValues;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * The cells to predict.
 *
 * @param metresPerUnit on the ground, at the survey's centre
 */
public record GridPlan(Crs crs, double metresPerUnit, GridPrediction prediction) {
    private static final int DEFAULT_CELLS_PER_SIDE = 256;

    /** Where a projection's scale is this close to true, a cell of 100 m is 100 map metres, as users expect. */
    private static final double TRUE_SCALE = 0.03;

    static GridPlan of(Arguments arguments, Locations locations, int[] rows, Consumer<String> warn) {
        Crs crs = MapCrs.of(locations, rows);
        List<Coordinate> points = locations.in(crs, rows);
        Geometry surveyed = new GeometryFactory().createMultiPointFromCoords(points.toArray(Coordinate[]::new));
        Optional<Geometry> mask = arguments.find(PredictInputs.MASK).map(table -> mask(table, locations.crs(), crs));
        Optional<Envelope> extent =
                arguments.find(PredictInputs.EXTENT).map(given -> envelope(given, locations.crs(), crs));

        double scale = MapCrs.metresPerUnit(crs, surveyed.getEnvelopeInternal().centre());
        double unit = Math.abs(scale / crs.metresPerUnit() - 1) < TRUE_SCALE ? crs.metresPerUnit() : scale;
        Optional<Double> cell = arguments.find(PredictInputs.CELL).map(metres -> metres / unit);
        View view = arguments.caller().view();
        Geometry area = mask.or(() -> extent.map(surveyed.getFactory()::toGeometry))
                .orElseGet(() -> SurveyedArea.of(points, cell.orElse(0.0)));
        Envelope bounds = extent.orElse(area.getEnvelopeInternal());
        double side = cell.orElseGet(() -> defaultCell(bounds));
        Grid grid = view != null
                ? view.grid(bounds, crs, cell.orElse(0.0))
                : extent.isPresent() ? Grid.covering(bounds, side) : Grid.alignedOver(bounds, side);
        arguments.caller().requireCells(grid);
        boolean whole = mask.isEmpty() && extent.isPresent();
        GridPrediction prediction =
                new GridPrediction(grid, crs, whole ? surveyed.getFactory().toGeometry(grid.extent()) : area);
        if (view == null && !prediction.hasAnyCell()) {
            throw new BadInputException(
                    "No cell's centre lies in the area to map. Choose a smaller cell, and check that"
                            + " the mask and the extent overlap.");
        }
        if (view == null && !grid.extent().intersects(surveyed.getEnvelopeInternal())) {
            warn.accept("The mapped area lies outside the survey, so the map may show little but the prior. Check the"
                    + " CRS of the extent or mask; by default it is the survey's, "
                    + locations.crs().name() + ".");
        }
        return new GridPlan(crs, scale, prediction);
    }

    private static double defaultCell(Envelope bounds) {
        double exact = Math.max(bounds.getWidth(), bounds.getHeight()) / DEFAULT_CELLS_PER_SIDE;
        return BigDecimal.valueOf(exact)
                .round(new MathContext(2, RoundingMode.DOWN))
                .doubleValue();
    }

    private static Envelope envelope(Extent extent, Crs survey, Crs map) {
        Geometry rectangle = new GeometryFactory().toGeometry(extent.envelope());
        return Reprojection.shape(rectangle, requireNonNullElse(extent.crs(), survey), map, "extent")
                .getEnvelopeInternal();
    }

    private static Geometry mask(Table table, Crs survey, Crs map) {
        Crs own = new LocationReader(null, null, null, survey, MissingValues.parse("")).crsOfShapes(table);
        List<Geometry> polygons = new ArrayList<>();
        for (int row = 0; row < table.size(); row++) {
            Geometry shape = table.rows().get(row).geometry();
            if (shape != null && !shape.isEmpty()) {
                if (!(shape instanceof Polygonal)) {
                    throw new BadInputException("In " + table.describe(row) + " the geometry is a "
                            + shape.getGeometryType() + ", but a mask takes polygons. Choose a polygon layer.");
                }
                polygons.add(GeometryFixer.fix(Reprojection.shape(shape, own, map, "mask " + table.name())));
            }
        }
        if (polygons.stream().allMatch(Geometry::isEmpty)) {
            throw new BadInputException("The mask " + table.name() + " has no polygons. Choose a polygon layer.");
        }
        return OverlayNGRobust.union(polygons);
    }

    public Grid grid() {
        return prediction.grid();
    }

    public double cellMetres() {
        return grid().cell() * metresPerUnit;
    }
}
