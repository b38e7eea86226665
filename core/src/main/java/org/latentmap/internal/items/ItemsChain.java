package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.AdaptiveMetropolis;
import org.latentmap.internal.sampler.Hamiltonian;
import org.latentmap.internal.sampler.RecordingChain;
import org.latentmap.internal.sampler.StateCodec;

/**
 * One chain. Each iteration has a Hamiltonian trajectory and a random walk of the spatial parameters. Then come moves
 * along directions in which those mix slowly: the scale of the abilities and of each block of item effects, the product
 * of slopes and effects, and the common level of abilities and difficulties.
 */
final class ItemsChain implements RecordingChain {
    /**
     * The mean integration time. A longer trajectory ends on the far side of the posterior mean at about the same
     * distance from it, so that variances and tails mix slowly.
     */
    private static final double MEAN_TIME = 1.4;

    /** Below this many answers for each person, on average, the abilities are rescaled together with their sd. */
    static final int FEW_ANSWERS = 40;

    /**
     * They are also rescaled if the answers for each person, times the abilities' variance, fall below this in warm-up.
     * The answers then tell persons apart just as poorly.
     */
    private static final double LITTLE_SPREAD = 10;

    private final ItemsLayout layout;
    private final RandomGenerator random;
    private final ItemsPosterior posterior;
    private final Hamiltonian hamiltonian;
    private final AdaptiveMetropolis stretch = new AdaptiveMetropolis(1);
    private final SpatialStep spatial;
    private final double[] position;
    private int warmed;

    /**
     * Whether that has happened. It is fixed after warm-up, since a choice of step that depends on the current state
     * would not leave the posterior invariant.
     */
    private boolean stretching;

    ItemsChain(ItemsLayout layout, Tallies tallies, SpatialPrior prior, int warmup, RandomGenerator random) {
        this.layout = layout;
        this.random = random;
        double[] parameters = prior.start(random);
        posterior = new ItemsPosterior(layout.answers(), tallies, layout.model(), prior.at(parameters));
        position = posterior.start(random);
        hamiltonian = new Hamiltonian(posterior, warmup, MEAN_TIME);
        spatial = new SpatialStep(prior, parameters, posterior, tallies.size());
    }

    @Override
    public void warmUp() {
        double answersEach = (double) layout.answers().size() / posterior.persons;
        stretching |= answersEach * Math.exp(2 * position[posterior.persons]) < LITTLE_SPREAD;
        advance(true);
        posterior.logLikelihood(position);
        warmed++;
        for (int step = 0; step < posterior.centrings.size(); step++) {
            posterior
                    .centrings
                    .get(step)
                    .learn(
                            posterior.traits.difficulties()[step],
                            posterior.slope.difficulties()[step],
                            4.0 / (warmed + 10));
        }
        posterior.encode(position);
    }

    @Override
    public double[] draw() {
        hamiltonian.endWarmup();
        advance(false);
        return layout.reported(state());
    }

    private void advance(boolean adapting) {
        hamiltonian.transition(position, random);
        spatial.update(position, adapting, random);
        if (stretching || layout.answers().size() < FEW_ANSWERS * posterior.persons) {
            stretchAbilities(adapting);
        }
        Stream.of(posterior.slopes, posterior.discriminations, posterior.groups)
                .forEach(block -> block.drawSd(position, random));
        if (posterior.slopes.count() > 0) {
            tradeSlopesForEffects();
        }
        posterior.decode(position);
        shift();
    }

    /**
     * Updates the abilities' sd with the standardised abilities held fixed (the non-centred parametrisation). That
     * mixes well where the answers say little about each person.
     */
    private void stretchAbilities(boolean adapting) {
        int persons = posterior.persons;
        double[] standard = Arrays.copyOf(position, persons);
        Vectors.scale(standard, Math.exp(-position[persons]));
        Consumer<double[]> moveTo = logSd -> {
            double sd = Math.exp(logSd[0]);
            IntStream.range(0, persons).forEach(i -> position[i] = sd * standard[i]);
            position[persons] = logSd[0];
        };
        double[] logSd = {position[persons]};
        stretch.move(
                logSd,
                moved -> {
                    moveTo.accept(moved);
                    return ItemsModel.halfNormal(moved[0]) + posterior.logLikelihood(position);
                },
                2,
                adapting,
                random);
        moveTo.accept(logSd);
    }

    /**
     * The likelihood sees only slope times effect, so the effects are multiplied by c, of either sign, and the slopes and
     * their sd divided by it. The slopes' own prior makes c normal about their mean, and that is the proposal.
     */
    private void tradeSlopesForEffects() {
        ItemsPosterior.Block block = posterior.slopes;
        int effects = posterior.traits.effects().length;
        int first = posterior.persons + 1;
        double sd = block.sd(position);
        double c = random.nextGaussian(
                1 + Vectors.mean(block.values(position, block.count())), sd / Math.sqrt(block.count()));
        double squares = IntStream.range(first, first + effects)
                .mapToDouble(at -> Math.pow(position[at] / ItemsModel.EFFECT_SD, 2))
                .sum();
        double log = Math.log(Math.abs(c));
        double gain = ItemsModel.halfNormal(Math.log(sd) - log)
                - ItemsModel.halfNormal(Math.log(sd))
                - 0.5 * (c * c - 1) * squares
                + (effects - 1) * log;
        if (gain > -random.nextExponential()) {
            IntStream.range(first, first + effects).forEach(at -> position[at] *= c);
            IntStream.range(block.from(), block.end() - 1)
                    .forEach(at -> position[at] = Math.signum(c) * (position[at] + (1 - c) / sd));
            position[block.end() - 1] -= log;
        }
    }

    /** Abilities and difficulties rise together, which leaves the likelihood and the spatial parts as they are. */
    private void shift() {
        Traits traits = posterior.traits;
        double abilityPrecision = Math.exp(-2 * position[posterior.persons]);
        double meanPrecision = Math.pow(ItemsModel.MEAN_SD, -2);
        int steps = traits.difficulties().length;
        double precision = posterior.persons * abilityPrecision + steps * meanPrecision;
        double linear = abilityPrecision * Vectors.sum(traits.abilities())
                + meanPrecision
                        * IntStream.range(0, steps)
                                .mapToDouble(step -> position[posterior.meanAt(step)])
                                .sum();
        double shift = random.nextGaussian(-linear / precision, 1 / Math.sqrt(precision));
        Vectors.shift(traits.abilities(), shift);
        System.arraycopy(traits.abilities(), 0, position, 0, posterior.persons);
        for (int step = 0; step < steps; step++) {
            position[posterior.meanAt(step)] += shift;
            Vectors.shift(traits.difficulties()[step], shift);
        }
        posterior.encode(position);
    }

    private ItemsLayout.State state() {
        return new ItemsLayout.State(
                posterior.traits,
                spatial.parameters(),
                new double[] {
                    Math.exp(position[posterior.persons]),
                    posterior.slopes.sd(position),
                    posterior.discriminations.sd(position),
                    posterior.groups.sd(position)
                },
                IntStream.range(0, posterior.centrings.size())
                        .mapToDouble(step -> position[posterior.meanAt(step)])
                        .toArray(),
                posterior.groups.values(position, posterior.groups.count()));
    }

    @Override
    public float[] snapshot() {
        return Vectors.packed(state().rows().toArray(double[][]::new));
    }

    @Override
    public double logDensity() {
        return posterior.logLikelihood(position);
    }

    @Override
    public int divergences() {
        return hamiltonian.divergences();
    }

    @Override
    public void persist(StateCodec codec) {
        codec.doubles(position);
        warmed = codec.count(warmed);
        stretching = codec.flag(stretching);
        hamiltonian.persist(codec);
        stretch.persist(codec);
        spatial.persist(codec);
        posterior.centrings.forEach(centring -> centring.persist(codec));
    }
}
