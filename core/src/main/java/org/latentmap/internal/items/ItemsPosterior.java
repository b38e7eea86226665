package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;
import org.latentmap.internal.sampler.Target;

/**
 * Everything but the spatial parameters, given those. Serves one thread.
 *
 * <p>A position holds the abilities and their log sd; the effects; each category's mean and coordinates; the guessing
 * logits; and three blocks for the slopes, log discriminations and group effects.
 */
final class ItemsPosterior implements Target {
    /**
     * A part of the position that holds random effects in non-centred form: {@code count} standard normal values, and
     * then the log of the half-normal sd that multiplies them. With no values there is no sd either.
     */
    record Block(int from, int count, double scale) {
        int end() {
            return from + count + (count > 0 ? 1 : 0);
        }

        double sd(double[] position) {
            return count > 0 ? scale * Math.exp(position[from + count]) : 0;
        }

        double[] values(double[] position, int length) {
            double[] values = new double[length];
            System.arraycopy(position, from, values, 0, count);
            Vectors.scale(values, sd(position));
            return values;
        }

        /**
         * Draws the sd with the effects themselves held fixed (the centred parametrisation), which mixes well where the
         * data determine them.
         */
        void drawSd(double[] position, RandomGenerator random) {
            if (count > 0) {
                double squares = IntStream.range(from, from + count)
                        .mapToDouble(at -> position[at] * position[at])
                        .sum();
                double step = Slice.step(
                        t -> ItemsModel.halfNormal(position[from + count] + t)
                                - count * t
                                - 0.5 * squares * Math.exp(-2 * t),
                        2 / Math.sqrt(count),
                        random);
                position[from + count] += step;
                IntStream.range(from, from + count).forEach(at -> position[at] *= Math.exp(-step));
            }
        }

        /** Writes its part of the gradient from that of the values, and returns its log prior. */
        double pullBack(double[] position, IntToDoubleFunction slope, double[] gradient) {
            if (count == 0) {
                return 0;
            }
            double sd = sd(position);
            double sum = ItemsModel.halfNormal(position[from + count]);
            gradient[from + count] = 1 - Math.pow(sd / scale, 2);
            for (int i = 0; i < count; i++) {
                double own = sd * slope.applyAsDouble(i);
                gradient[from + i] = own - position[from + i];
                gradient[from + count] += own * position[from + i];
                sum -= 0.5 * position[from + i] * position[from + i];
            }
            return sum;
        }
    }

    private static final double SECANT = 0.2;

    final Traits traits;
    final Traits slope;
    final List<Centring> centrings;
    final Block slopes;
    final Block discriminations;
    final Block groups;
    final int persons;
    Conditionals prior;

    private final ItemsModel model;
    private final AnswerLikelihood likelihood;
    private final int items;
    private final int guessingFrom;

    ItemsPosterior(Answers answers, Tallies tallies, ItemsModel model, Conditionals prior) {
        this.model = model;
        this.prior = prior;
        likelihood = new AnswerLikelihood(answers, tallies);
        traits = Traits.blank(answers);
        slope = Traits.blank(answers);
        centrings = IntStream.range(0, answers.steps())
                .mapToObj(step -> new Centring(answers, step))
                .toList();
        persons = answers.persons().size();
        items = answers.items().size();
        guessingFrom = persons + 1 + answers.covariates().size() + answers.steps() * (items + 1);
        slopes = new Block(
                guessingFrom + (model.guessing() ? items : 0),
                answers.covariates().isEmpty() ? 0 : items,
                1);
        discriminations = new Block(slopes.end(), model.discrimination() ? items : 0, ItemsModel.DISCRIMINATION_SHARE);
        groups = new Block(discriminations.end(), model.groups().size(), 1);
    }

    @Override
    public int dimension() {
        return groups.end();
    }

    /** Where a category's mean lies. Its coordinates follow. */
    int meanAt(int step) {
        return persons + 1 + traits.effects().length + step * (items + 1);
    }

    double[] start(RandomGenerator random) {
        double[] position = random.doubles(dimension(), -0.5, 0.5).toArray();
        IntStream.range(guessingFrom, slopes.from()).forEach(at -> position[at] -= 2.5);
        Stream.of(slopes, discriminations, groups)
                .filter(block -> block.count() > 0)
                .forEach(block -> position[block.end() - 1] -= 1);
        for (int step = 0; step < centrings.size(); step++) {
            position[meanAt(step)] += Vectors.mean(centrings.get(step).targets());
        }
        return position;
    }

    private double[] means(double[] position, int step) {
        double[] means = groupOffsets(position);
        Vectors.shift(means, position[meanAt(step)]);
        return means;
    }

    /** By item. */
    double[] groupOffsets(double[] position) {
        double[] effects = groups.values(position, groups.count());
        double[] offsets = new double[items];
        for (int j = 0; j < items && effects.length > 0; j++) {
            offsets[j] = effects[model.groupOf()[j]];
        }
        return offsets;
    }

    /** Rewrites the difficulties' coordinates so that they stand for those in {@link #traits}. */
    void encode(double[] position) {
        for (int step = 0; step < centrings.size(); step++) {
            centrings
                    .get(step)
                    .encode(prior, means(position, step), traits.difficulties()[step], position, meanAt(step) + 1);
        }
    }

    /** Fills {@link #traits}, and returns the log prior of the difficulties' coordinates. */
    double decode(double[] position) {
        System.arraycopy(position, 0, traits.abilities(), 0, persons);
        System.arraycopy(position, persons + 1, traits.effects(), 0, traits.effects().length);
        double[] slopeOffsets = slopes.values(position, items);
        double[] logs = discriminations.values(position, items);
        for (int j = 0; j < items; j++) {
            traits.slopes()[j] = 1 + slopeOffsets[j];
            traits.discriminations()[j] = model.discrimination() ? Math.exp(logs[j]) : 1;
            traits.guessing()[j] = model.guessing() ? 1 / (1 + Math.exp(-position[guessingFrom + j])) : 0;
        }
        double sum = 0;
        for (int step = 0; step < centrings.size(); step++) {
            sum += centrings
                    .get(step)
                    .decode(prior, means(position, step), position, meanAt(step) + 1, traits.difficulties()[step]);
        }
        return sum;
    }

    /** Fills {@link #traits}, and {@link #slope} with the likelihood's gradient. */
    double logLikelihood(double[] position) {
        decode(position);
        return likelihood.evaluate(traits, slope, true);
    }

    /** That of {@link #traits} as the last {@link #decode} left them. It leaves {@link #slope} alone. */
    double logLikelihoodOfTraits() {
        return likelihood.value(traits);
    }

    /**
     * A quadratic in the difficulties that follows the likelihood near their usual values, given all else in the position.
     * It does not depend on the difficulties there.
     */
    ToDoubleFunction<Traits> standIn(double[] position) {
        decode(position);
        double[][][] sides = new double[2][][];
        for (int side = 0; side < 2; side++) {
            for (int step = 0; step < centrings.size(); step++) {
                System.arraycopy(centrings.get(step).usual, 0, traits.difficulties()[step], 0, items);
                Vectors.shift(traits.difficulties()[step], side == 0 ? -SECANT : SECANT);
            }
            likelihood.evaluate(traits, slope, false);
            sides[side] =
                    Arrays.stream(slope.difficulties()).map(double[]::clone).toArray(double[][]::new);
        }
        return at -> {
            double sum = 0;
            for (int step = 0; step < centrings.size(); step++) {
                for (int j = 0; j < items; j++) {
                    double offset = at.difficulties()[step][j] - centrings.get(step).usual[j];
                    sum += offset
                            * (sides[0][step][j]
                                    + sides[1][step][j]
                                    - offset * Math.max(0, sides[0][step][j] - sides[1][step][j]) / (2 * SECANT))
                            / 2;
                }
            }
            return sum;
        };
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
        double sum = decode(position) + likelihood.evaluate(traits, slope, true) + pullBack(position, gradient);
        return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
    }

    @Override
    public boolean gradient(double[] position, double[] gradient) {
        return Double.isFinite(decode(position)
                + likelihood.evaluate(traits, slope, false)
                + pullBack(position, gradient)
                + Vectors.sum(gradient));
    }

    /** Writes the gradient, and returns the remaining log priors. */
    private double pullBack(double[] position, double[] gradient) {
        double variance = Math.exp(2 * position[persons]);
        double squares = Vectors.dot(traits.abilities(), traits.abilities()) / variance;
        double sum = ItemsModel.halfNormal(position[persons]) - persons * position[persons] - 0.5 * squares;
        gradient[persons] = 1 - variance - persons + squares;
        for (int i = 0; i < persons; i++) {
            gradient[i] = slope.abilities()[i] - position[i] / variance;
        }
        for (int p = 0; p < traits.effects().length; p++) {
            sum += normal(position, persons + 1 + p, ItemsModel.EFFECT_SD, slope.effects()[p], gradient);
        }
        double[] groupSlopes = new double[groups.count()];
        for (int step = 0; step < centrings.size(); step++) {
            double[] meanSlopes =
                    centrings.get(step).pullBack(prior, slope.difficulties()[step], gradient, meanAt(step) + 1);
            sum += normal(position, meanAt(step), ItemsModel.MEAN_SD, Vectors.sum(meanSlopes), gradient);
            for (int j = 0; j < items && groupSlopes.length > 0; j++) {
                groupSlopes[model.groupOf()[j]] += meanSlopes[j];
            }
        }
        for (int j = 0; j < items && model.guessing(); j++) {
            double floor = traits.guessing()[j];
            sum += Math.log(floor) + ItemsModel.GUESSING_SHAPE * Math.log1p(-floor);
            gradient[guessingFrom + j] =
                    slope.guessing()[j] * floor * (1 - floor) + 1 - (1 + ItemsModel.GUESSING_SHAPE) * floor;
        }
        return sum
                + slopes.pullBack(position, j -> slope.slopes()[j], gradient)
                + discriminations.pullBack(
                        position, j -> slope.discriminations()[j] * traits.discriminations()[j], gradient)
                + groups.pullBack(position, group -> groupSlopes[group], gradient);
    }

    private static double normal(double[] position, int at, double sd, double likelihoodSlope, double[] gradient) {
        gradient[at] = likelihoodSlope - position[at] / (sd * sd);
        return -0.5 * Math.pow(position[at] / sd, 2);
    }
}
