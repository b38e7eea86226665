package org.latentmap.internal.items;

import java.util.random.RandomGenerator;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.field.Kernel;

/** The distribution of the spatial part of one category's difficulties, given a few unconstrained parameters. Serves one thread. */
interface SpatialPrior {
    static SpatialPrior of(ItemSpace space, ItemsModel model) {
        Kernel kernel = model.kernel();
        return kernel == null
                ? new CarPrior(space)
                : new FieldPrior(
                        space,
                        kernel,
                        FieldPrior.neighboursFor(space.positions().size()));
    }

    double[] start(RandomGenerator random);

    /** A new array: the coordinates in which a random walk moves best. */
    default double[] toWalk(double[] parameters) {
        return parameters.clone();
    }

    default double[] fromWalk(double[] walked) {
        return walked.clone();
    }

    /** The density is that of the walk's coordinates. */
    double logPrior(double[] parameters);

    Conditionals at(double[] parameters);

    /** The number of Metropolis steps in each iteration, each of which calls {@link #at}. */
    int steps();
}
