package org.latentmap.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.run.Deadline;

class ChainRunnerTest {
    /** An AR(1) series, whose effective sample size is n (1 - rho) / (1 + rho). */
    private static final class Autoregression implements Chain {
        private final RandomGenerator random;
        private double value;

        Autoregression(RandomGenerator random) {
            this.random = random;
        }

        @Override
        public void warmUp() {
            value = 0.95 * value + random.nextGaussian();
        }

        @Override
        public double[] draw() {
            warmUp();
            return new double[] {value};
        }
    }

    /** Gives what it is told to, with no dependence between draws. */
    private record Independent(Supplier<double[]> next) implements Chain {
        @Override
        public void warmUp() {}

        @Override
        public double[] draw() {
            return next.get();
        }
    }

    private record OneVariable(List<String> monitored, IntFunction<Chain> newChain) implements Sampler<Chain> {
        @Override
        public List<String> variables() {
            return List.of("x");
        }

        @Override
        public int firstCheck() {
            return 250;
        }

        @Override
        public Chain start(int chain) {
            return newChain.apply(chain);
        }

        @Override
        public void persist(List<Chain> chains, StateCodec codec) {
            throw new AssertionError("These runs have no checkpoints.");
        }
    }

    private record Outcome(Draws draws, RunRecord run) {
        Verdict verdict() {
            return run.verdict(draws, draws.summarise(), 0, Verdict.Subject.SIMPLE);
        }
    }

    private final List<Double> progress = new ArrayList<>();

    private static SamplerSettings settings(int chains, double seconds) {
        return new SamplerSettings(1, chains, 100, OptionalInt.empty(), seconds, 2, Long.MAX_VALUE);
    }

    private Outcome run(SamplerSettings settings, List<String> monitored, IntFunction<Chain> chain) {
        ChainRunner.Result<Chain> result = ChainRunner.run(
                new OneVariable(monitored, chain),
                settings,
                Deadline.after(settings.maxSeconds()),
                Checkpoints.NONE,
                (task, fraction) -> progress.add(fraction));
        return new Outcome(result.draws(), result.run());
    }

    @Test
    void samplesOnUntilASlowChainHasConvergedWithProgressThatNeverFalls() {
        SamplerSettings settings = settings(4, Double.POSITIVE_INFINITY);
        Outcome outcome = run(settings, List.of(), chain -> new Autoregression(settings.randomFor(chain)));
        assertThat(outcome.verdict().converged()).isTrue();
        // An ESS of 400 takes 3,900 draws in each of four chains.
        assertThat(outcome.draws().iterations()).isBetween(3000, 16_000);
        assertThat(outcome.run().timedOut()).isFalse();
        assertThat(progress).isSorted().allMatch(fraction -> fraction >= 0 && fraction <= 1);
    }

    @Test
    void samplesOnForASlowMapThoughTheParameterHasConverged() {
        SamplerSettings settings = settings(4, Double.POSITIVE_INFINITY);
        Outcome outcome = run(settings, List.of("the map"), chain -> {
            RandomGenerator random = settings.randomFor(chain);
            Autoregression map = new Autoregression(random);
            return new Independent(() -> new double[] {random.nextGaussian(), map.draw()[0]});
        });
        assertThat(outcome.draws().variables()).containsExactly("x");
        assertThat(outcome.draws().iterations()).isGreaterThan(3000);
        assertThat(outcome.verdict().converged()).isTrue();
        assertThat(outcome.verdict().worstEss().quantity()).isEqualTo("the map");
    }

    @Test
    void chainsThatDisagreeOnlyAboutTheMapHaveNotConvergedAndStopWhenTheirMemoryIsFull() {
        SamplerSettings settings =
                settings(4, Double.POSITIVE_INFINITY).withDrawBytes(4 * 2000 * 2 * SamplerSettings.BYTES_PER_VALUE);
        Outcome outcome = run(settings, List.of("the map"), chain -> {
            RandomGenerator random = settings.randomFor(chain);
            return new Independent(() -> new double[] {random.nextGaussian(), chain + random.nextGaussian()});
        });
        assertThat(outcome.draws().summarise()).allMatch(Summary::converged);
        assertThat(outcome.verdict().inWords()).contains("did not converge", "disagree about the map");
        assertThat(outcome.draws().iterations()).isEqualTo(2000);
    }

    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void stuckChainsEndThoughTheyHaveNoEss() {
        Outcome outcome =
                run(settings(4, Double.POSITIVE_INFINITY), List.of(), chain -> new Independent(() -> new double[] {1}));
        assertThat(outcome.draws().iterations()).isEqualTo(SamplerSettings.MAX_DRAWS / 4);
        assertThat(outcome.verdict().converged()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1, 10", "4, 10", "64, 2"})
    void pastTheDeadlineOnlyTheFewestDrawsAreMade(int chains, int draws) {
        SamplerSettings settings = settings(chains, 0);
        Outcome outcome = run(settings, List.of(), chain -> new Autoregression(settings.randomFor(chain)));
        assertThat(outcome.draws().iterations()).isEqualTo(draws);
        assertThat(outcome.run().warmup()).isZero();
        assertThat(outcome.run().timedOut()).isTrue();
    }

    @Test
    void thinningSpreadsItsPicksOverTheWholeStream() {
        ThinnedSample<Integer> thinned = new ThinnedSample<>(4);
        IntStream.range(0, 100).forEach(i -> thinned.offer(() -> i));
        assertThat(thinned.result()).containsExactly(0, 16, 48, 80);
    }
}
