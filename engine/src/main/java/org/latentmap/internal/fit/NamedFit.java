package org.latentmap.internal.fit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.latentmap.api.Fit;
import org.latentmap.api.Warning;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.results.WholeFile;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/** A fit as the public API gives it out, under the name that messages call it by. */
public record NamedFit(String name, Fitted fitted) implements Fit {
    public static NamedFit of(Fit fit) {
        if (fit instanceof NamedFit own) {
            return own;
        }
        throw new BadInputException(
                fit.name() + " was not made by latentmap. Get a fit from a result, or from Latentmap.read.");
    }

    /** The name without the file's, which is the same for every fit. */
    public String shortName() {
        return name.replaceFirst("[/\\\\]fit\\.lmfit$", "");
    }

    @Override
    public Fit named(String other) {
        return new NamedFit(requireNonNull(other), fitted);
    }

    @Override
    public boolean converged() {
        return fitted.verdict().converged();
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(fitted.doubt().stream(), fitted.warnings().stream())
                .toList();
    }

    @Override
    public List<Parameter> parameters() {
        return fitted.draws().variables().stream().map(this::parameter).toList();
    }

    @Override
    public Parameter parameter(String variable) {
        List<String> variables = fitted.draws().variables();
        int index = variables.indexOf(variable);
        if (index < 0) {
            throw new BadInputException(name + " has no parameter " + Words.quote(variable) + ". Choose from "
                    + Words.some(variables, 40) + ".");
        }
        return new Summarised(fitted.summaries().get(index), fitted.draws().values()[index]);
    }

    @Override
    public void write(Path file) throws IOException {
        WholeFile.write(FitProducts.document(fitted), file);
    }

    @Override
    public String toString() {
        return name;
    }

    private record Summarised(Summary summary, double[][] chains) implements Parameter {
        @Override
        public String name() {
            return summary.variable();
        }

        @Override
        public double mean() {
            return summary.mean();
        }

        @Override
        public double sd() {
            return summary.sd();
        }

        @Override
        public double lower() {
            return summary.lower();
        }

        @Override
        public double median() {
            return summary.median();
        }

        @Override
        public double upper() {
            return summary.upper();
        }

        @Override
        public double rhat() {
            return summary.rhat();
        }

        @Override
        public double ess() {
            return summary.ess();
        }

        @Override
        public double[][] draws() {
            return Arrays.stream(chains).map(double[]::clone).toArray(double[][]::new);
        }

        @Override
        public String toString() {
            return summary.toString();
        }
    }
}
