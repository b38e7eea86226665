package org.latentmap.internal.field;

import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.space.Places;

/** How a field's covariance is factored. */
public enum FieldMethod {
    /** Dense for so few places that it is hardly slower than Vecchia's approximation, and otherwise Vecchia. */
    AUTO,
    DENSE,
    VECCHIA;

    private static final int LARGEST_AUTOMATIC_DENSE = 100;

    /** Beyond this, the dense factors at all visited ranges can take several hundred megabytes. */
    private static final int LARGEST_DENSE = 600;

    /** Returns {@link #DENSE} or {@link #VECCHIA}, whichever this choice means for so many places. */
    public FieldMethod resolve(int places) {
        if (this == DENSE && places > LARGEST_DENSE) {
            throw new BadInputException("A dense field takes up to " + LARGEST_DENSE + " places, and the survey has "
                    + places + ". Set field to auto or vecchia.");
        }
        return this != AUTO ? this : places <= LARGEST_AUTOMATIC_DENSE ? DENSE : VECCHIA;
    }

    public Field create(Places places, Kernel kernel) {
        return resolve(places.size()) == DENSE ? new DenseField(places, kernel) : new VecchiaField(places, kernel);
    }
}
