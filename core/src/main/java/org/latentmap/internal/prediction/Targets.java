package org.latentmap.internal.prediction;

import java.util.List;
import org.latentmap.internal.space.Position;

/**
 * Points to predict at.
 *
 * @param design each point's row of the covariates' design matrix; empty to leave the covariates' effects out
 */
public record Targets(List<Position> positions, List<double[]> design) {
    public static Targets of(List<Position> positions) {
        return new Targets(positions, List.of());
    }

    public int size() {
        return positions.size();
    }

    Targets slice(int from, int to) {
        return new Targets(positions.subList(from, to), design.isEmpty() ? design : design.subList(from, to));
    }
}
