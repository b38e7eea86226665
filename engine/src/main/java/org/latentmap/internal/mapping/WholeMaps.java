package org.latentmap.internal.mapping;

import java.util.function.Consumer;
import org.latentmap.internal.decision.JointDraws;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.raster.GridPrediction;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;

/** Joint draws of a fit's maps at some points, handed out one quantity at a time. */
final class WholeMaps {
    private final PredictionPlan plan;
    private final JointPosterior posterior;
    private final JointPosterior.Maps maps;
    private final int quantities;

    WholeMaps(PredictionPlan plan, JointPosterior posterior, int quantities, Targets targets) {
        this.plan = plan;
        this.posterior = posterior;
        this.quantities = quantities;
        maps = posterior.at(targets);
    }

    /** The cells of a coarser lattice that lie in the mapped area. */
    static GridPrediction.Cells cells(PredictionPlan plan, GridPlan grid, Grid lattice) {
        GridPrediction.Cells cells =
                grid.prediction().on(lattice).cells(0, 0, lattice.columns(), lattice.rows(), plan.covariatesOn(grid));
        if (cells.indices().length == 0) {
            throw new BadInputException(
                    "The mapped area is too scattered for an excursion set or next sites. Map one part of it with --extent.");
        }
        return cells;
    }

    int drawCount() {
        return posterior.surveyAverages(0).length;
    }

    /** By draw, what the threshold is measured from. */
    double[] origins(int quantity) {
        return plan.threshold().origins(posterior.surveyAverages(quantity));
    }

    /** The monitor is that of all the quantities together. */
    Consumer<JointDraws.Visitor> draws(int quantity, Monitor monitor) {
        Monitor own = monitor.stage((double) quantity / quantities, (quantity + 1.0) / quantities);
        return visitor -> maps.visit(quantity, plan.job().threads(), own, visitor);
    }

    /** The same draws, each less what the threshold is measured from. */
    Consumer<JointDraws.Visitor> measuredDraws(int quantity, Monitor monitor) {
        double[] origins = origins(quantity);
        return visitor -> draws(quantity, monitor).accept((draw, values) -> {
            Vectors.shift(values, -origins[draw]);
            visitor.visit(draw, values);
        });
    }
}
