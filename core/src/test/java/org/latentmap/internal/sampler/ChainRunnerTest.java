package org.latentmap.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.run.Workers;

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

    @Test
    void samplesOnUntilASlowChainHasConvergedWithProgressThatNeverFalls() {
        SamplerSettings settings = new SamplerSettings(1, 4, 100, OptionalInt.empty(), Double.POSITIVE_INFINITY, 2);
        List<Autoregression> chains = IntStream.range(0, 4)
                .mapToObj(chain -> new Autoregression(settings.randomFor(chain)))
                .toList();
        List<Double> progress = new ArrayList<>();
        try (Workers workers = new Workers(2)) {
            ChainRunner runner = new ChainRunner(chains, settings, workers, (task, fraction) -> progress.add(fraction));
            runner.warmUp();
            Draws draws = runner.sample(List.of("x"), 250);
            assertThat(Verdict.of(draws.summarise()).converged()).isTrue();
            // An ESS of 400 takes 3,900 draws in each of four chains.
            assertThat(draws.iterations()).isBetween(3000, 16_000);
            assertThat(runner.record().timedOut()).isFalse();
        }
        assertThat(progress).isSorted().allMatch(fraction -> fraction >= 0 && fraction <= 1);
    }

    @Test
    void thinningSpreadsItsPicksOverTheWholeStream() {
        Thinned<Integer> thinned = new Thinned<>(4);
        IntStream.range(0, 100).forEach(i -> thinned.offer(() -> i));
        assertThat(thinned.result()).containsExactly(0, 16, 48, 80);
    }
}
