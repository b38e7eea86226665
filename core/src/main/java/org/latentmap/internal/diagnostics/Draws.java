package org.latentmap.internal.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Workers;

/**
 * Posterior draws, with the chains kept apart.
 *
 * @param values by variable, then chain, then iteration
 */
public record Draws(List<String> variables, double[][][] values) {
    public Draws {
        variables = List.copyOf(variables);
    }

    public int chains() {
        return values[0].length;
    }

    public int iterations() {
        return values[0][0].length;
    }

    /** By chain, then iteration. */
    public double[][] of(String variable) {
        return values[variables.indexOf(variable)];
    }

    /** All chains end to end. */
    public double[] pooled(String variable) {
        return Convergence.pool(of(variable));
    }

    /** These variables and then the others, which must have as many chains and iterations. */
    public Draws and(Draws others) {
        return new Draws(
                Lists.join(variables, others.variables),
                Stream.concat(Arrays.stream(values), Arrays.stream(others.values))
                        .toArray(double[][][]::new));
    }

    public List<Summary> summarise() {
        return IntStream.range(0, variables.size())
                .mapToObj(index -> {
                    Workers.stopIfCancelled();
                    return Summary.of(variables.get(index), values[index]);
                })
                .toList();
    }
}
