package org.latentmap.internal.engine.spifa;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.latentmap.api.Sampling;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.inputs.Sources;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.job.Invocation;
import org.latentmap.internal.job.Job;
import org.latentmap.internal.simulation.ExampleSurvey;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** The simulated example survey, for tests. */
public final class Examples {
    /** Enough to exercise everything, and far too little to converge. */
    public static final Sampling BRIEF =
            Sampling.defaults().withWarmup(40).withDraws(20).withChains(2);

    private Examples() {}

    public static Table survey() {
        List<String[]> lines =
                ExampleSurvey.csv().lines().map(line -> line.split(",", -1)).toList();
        GeometryFactory factory = new GeometryFactory();
        return new Table(
                "example",
                Arrays.stream(lines.get(0))
                        .map(name -> new Table.Column(name, String.class))
                        .toList(),
                lines.stream()
                        .skip(1)
                        .limit(120)
                        .map(cells -> new Table.Row(
                                cells,
                                factory.createPoint(
                                        new Coordinate(Double.parseDouble(cells[1]), Double.parseDouble(cells[2]))),
                                0))
                        .toList(),
                new Table.Shapes(Point.class, Crs.WGS84, false),
                List.of());
    }

    public static Job job() {
        return new Job(Caller.DESKTOP, 1, new Invocation("fit", Map.of()), new Sources());
    }
}
