package org.latentmap.internal.items;

import java.util.random.RandomGenerator;
import org.latentmap.internal.areal.Adjacency;
import org.latentmap.internal.areal.Dissection;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.areal.SparseFactor;
import org.latentmap.internal.field.Conditionals;
import org.locationtech.jts.geom.Coordinate;

/** Precision (D - rho W) / sd² over Voronoi neighbours. The parameters are log sd and logit rho. */
final class CarPrior implements SpatialPrior {
    /** The sd is half-normal of this scale. An item's own sd is about half of it, so this matches the field's prior. */
    static final double SCALE = 2;

    private final SparseFactor factor;

    CarPrior(ItemSpace space) {
        Graph graph = graph(space);
        factor = new SparseFactor(graph, Dissection.order(graph, space.positions()));
    }

    static Graph graph(ItemSpace space) {
        return Graph.of(Adjacency.ofVoronoiCells(space.positions().stream()
                .map(space.frame()::of)
                .map(at -> new Coordinate(at[0], at[1]))
                .toList()));
    }

    @Override
    public double[] start(RandomGenerator random) {
        return new double[] {random.nextDouble(-1, 0.5), random.nextDouble(0, 2)};
    }

    @Override
    public double logPrior(double[] parameters) {
        return Math.abs(parameters[1]) > 15
                ? Double.NEGATIVE_INFINITY
                : ItemsModel.halfNormal(parameters[0] - Math.log(SCALE))
                        + parameters[1]
                        - 2 * Math.log1p(Math.exp(parameters[1]));
    }

    @Override
    public int steps() {
        return 6;
    }

    @Override
    public Conditionals at(double[] parameters) {
        double precision = Math.exp(-2 * parameters[0]);
        return factor.factor(1e-9 * precision, precision, precision / (1 + Math.exp(-parameters[1])))
                .conditionals();
    }
}
