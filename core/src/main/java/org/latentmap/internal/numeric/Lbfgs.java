package org.latentmap.internal.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a local maximum of a smooth function by the limited-memory BFGS method, with a backtracking line search. Every
 * step raises the function, so the result is never below the start.
 */
public final class Lbfgs {
    /** How many of the latest steps are used to estimate the curvature. */
    private static final int MEMORY = 20;

    private static final int MAX_ITERATIONS = 300;
    private static final int MAX_BACKTRACKS = 12;

    /** Armijo's condition: a step must gain at least this share of the gain that the gradient predicts. */
    private static final double SUFFICIENT_GAIN = 1e-4;

    /** The search ends when so many steps together gain less than the tolerance. */
    private static final int PATIENCE = 4;

    /** A function and its gradient. */
    public interface Objective {
        /** Overwrites {@code gradient} and returns the value. A value of NaN or minus infinity refuses the position. */
        double evaluate(double[] position, double[] gradient);
    }

    /** A position and the function's value there. */
    public record Point(double[] position, double value) {}

    /**
     * One step, the old gradient less the new one, and the inner product of those two. Textbooks call them s, y and
     * s'y.
     */
    private record Secant(double[] step, double[] fall, double product) {}

    private Lbfgs() {}

    /**
     * Climbs to a local maximum. The start is not changed.
     *
     * @param variances for each coordinate, a rough guess at -1 over the second derivative, which sets the scale of the
     *     first steps
     * @param tolerance the search ends when a few steps together gain less than this
     */
    public static Point maximise(Objective objective, double[] start, double[] variances, double tolerance) {
        double[] gradient = new double[start.length];
        Point now = new Point(start, objective.evaluate(start, gradient));
        List<Secant> secants = new ArrayList<>();
        double[] values = new double[MAX_ITERATIONS];
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            values[iteration] = now.value();
            if (iteration >= PATIENCE && now.value() - values[iteration - PATIENCE] < tolerance) {
                break;
            }
            double[] fall = gradient.clone();
            Optional<Point> next = searchLine(objective, now, direction(gradient, secants, variances), gradient);
            if (next.isEmpty()) {
                break;
            }
            double[] step = next.get().position().clone();
            Vectors.addScaled(step, -1, now.position());
            Vectors.addScaled(fall, -1, gradient);
            // Where the function is not concave, the secant would make the next direction lead downhill.
            if (Vectors.dot(step, fall) > 0) {
                secants.add(0, new Secant(step, fall, Vectors.dot(step, fall)));
                secants.subList(Math.min(MEMORY, secants.size()), secants.size())
                        .clear();
            }
            now = next.get();
        }
        return now;
    }

    /**
     * Shortens a step along the direction until it meets Armijo's condition, and overwrites the gradient with that at
     * the new point. The result is empty if no step meets it.
     */
    private static Optional<Point> searchLine(Objective objective, Point from, double[] direction, double[] gradient) {
        double slope = Vectors.dot(gradient, direction);
        double length = 1;
        for (int tried = 0; slope > 0 && tried < MAX_BACKTRACKS; tried++) {
            double[] position = from.position().clone();
            Vectors.addScaled(position, length, direction);
            double value = objective.evaluate(position, gradient);
            if (value - from.value() >= SUFFICIENT_GAIN * length * slope) {
                return Optional.of(new Point(position, value));
            }
            length /= 3;
        }
        return Optional.empty();
    }

    /**
     * The two-loop recursion of L-BFGS, which multiplies the gradient by the inverse curvature that the secants imply.
     * The newest secant is first in the list.
     */
    private static double[] direction(double[] gradient, List<Secant> secants, double[] variances) {
        double[] direction = gradient.clone();
        double[] parts = new double[secants.size()];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = Vectors.dot(secants.get(i).step(), direction)
                    / secants.get(i).product();
            Vectors.addScaled(direction, -parts[i], secants.get(i).fall());
        }
        double scale = secants.isEmpty() ? 1 : scale(secants.get(0), variances);
        Arrays.setAll(direction, i -> scale * variances[i] * direction[i]);
        for (int i = parts.length - 1; i >= 0; i--) {
            Secant secant = secants.get(i);
            Vectors.addScaled(
                    direction, parts[i] - Vectors.dot(secant.fall(), direction) / secant.product(), secant.step());
        }
        return direction;
    }

    /** The multiple of the variances that fits the curvature along one secant. */
    private static double scale(Secant secant, double[] variances) {
        return secant.product()
                / IntStream.range(0, variances.length)
                        .mapToDouble(i -> variances[i] * secant.fall()[i] * secant.fall()[i])
                        .sum();
    }
}
