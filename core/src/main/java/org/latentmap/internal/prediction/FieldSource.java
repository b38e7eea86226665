package org.latentmap.internal.prediction;

import java.util.List;
import org.latentmap.internal.space.Position;

/** A model's fields at new points. Given a posterior draw, each is normal at any point. Thread-safe. */
public interface FieldSource {
    /** Takes one target's means and sds, by field and then kept draw. The arrays are reused. */
    interface Visitor {
        void visit(int target, double[][] means, double[][] sds);
    }

    /** Visits each target once, in no set order. The same list always gives the same values. */
    void visit(List<Position> targets, Visitor visitor);
}
