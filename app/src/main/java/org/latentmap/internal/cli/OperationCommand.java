package org.latentmap.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Caller;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.catalogue.Upload;
import org.latentmap.internal.formats.LayerChoice;
import org.latentmap.internal.formats.OutputFolder;
import org.latentmap.internal.formats.TableFile;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.table.Table;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** An operation of the catalogue as a command, which reads its inputs from files and writes its results to a folder. */
record OperationCommand(Operation operation) implements Command {
    private static final String LAYER_MARK = "|layername=";
    private static final Input<String> PROGRESS = Input.choice(
            "progress",
            "Progress",
            "A bar, a line for each percent, or none. By default a bar on a terminal.",
            "bar",
            "lines",
            "none");

    @Override
    public CommandSpec spec() {
        CommandSpec spec = Command.named(operation.name(), operation.description());
        spec.addOption(OptionSpec.builder("--out")
                .paramLabel("DIR")
                .type(String.class)
                .required(true)
                .order(0)
                .description("The folder for the results.")
                .build());
        for (Input<?> input : Operation.join(operation.inputs(), List.of(PROGRESS.advanced()))) {
            if (input.level() == Input.Level.OPERAND) {
                spec.addPositional(PositionalParamSpec.builder()
                        .paramLabel(input.name().toUpperCase(Locale.ROOT))
                        .type(String.class)
                        .required(true)
                        .description(Command.literal(input.help()))
                        .build());
            } else {
                spec.addOption(Command.option(
                        input,
                        (input.level() == Input.Level.USUAL ? 0 : 100)
                                + spec.options().size()));
            }
        }
        return spec;
    }

    @Override
    public int run(ParseResult parsed, PrintWriter out, PrintWriter err) throws IOException {
        Map<String, String> typed = typed(parsed);
        List<Path> files = new ArrayList<>();
        Map<String, Object> values = new HashMap<>(typed);
        // The layer option is for the first layer that was given.
        String layer = typed.get("layer");
        for (Input<?> input : operation.inputs()) {
            String text = typed.get(input.name());
            if (text != null && input.kind().isLayer()) {
                values.put(input.name(), readLayer(input, text, layer, files));
                layer = null;
            } else if (text != null && input.kind().isDocument()) {
                Path file = existing(input, text, files);
                values.put(
                        input.name(), new Upload(String.valueOf(file.getFileName()), () -> Files.newInputStream(file)));
            }
        }
        Arguments arguments = new Arguments(operation, values, Caller.DESKTOP);
        Path target = Command.path(requireNonNull(typed.get("out")));
        OutputFolder folder = new OutputFolder(target, files);
        List<String> warnings = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        try (ProgressBar bar = new ProgressBar(err, mode(typed.get("progress")));
                Results results = operation.run(arguments, bar.stage(0, 0.95))) {
            warnings.addAll(results.warnings());
            warnings.addAll(folder.write(results.files(), bar.stage(0.95, 1)));
            notes.addAll(results.notes());
            notes.add("Wrote " + Words.count(results.files().size(), "file") + ". Open " + target.resolve("report.html")
                    + " first.");
        }
        warnings.forEach(warning -> err.println("Warning: " + warning));
        notes.forEach(out::println);
        return 0;
    }

    private Map<String, String> typed(ParseResult parsed) {
        Map<String, String> typed = new HashMap<>();
        for (OptionSpec option : parsed.matchedOptionsSet()) {
            String name = option.longestName().substring(2);
            typed.put(name, requireNonNull(Command.typed(parsed, name)));
        }
        parsed.matchedPositionals()
                .forEach(operand -> typed.put(operand.paramLabel().toLowerCase(Locale.ROOT), operand.getValue()));
        return typed;
    }

    private static ProgressBar.Mode mode(@Nullable String chosen) {
        if (chosen != null) {
            return ProgressBar.Mode.valueOf(PROGRESS.reader().apply(chosen).toUpperCase(Locale.ROOT));
        }
        return Main.onTerminal() ? ProgressBar.Mode.BAR : ProgressBar.Mode.SPARSE;
    }

    private static Table readLayer(Input<?> input, String text, @Nullable String layer, List<Path> files) {
        int mark = text.lastIndexOf(LAYER_MARK);
        Path file = existing(input, mark < 0 ? text : text.substring(0, mark), files);
        LayerChoice choice = new LayerChoice(
                mark < 0 ? layer : text.substring(mark + LAYER_MARK.length()), input.kind() == Input.Kind.POLYGONS);
        return TableFile.read(file, String.valueOf(file.getFileName()), choice);
    }

    /** A folder of results stands for the fit in it. */
    private static Path existing(Input<?> input, String text, List<Path> files) {
        Path given = Command.path(text);
        Path file = input.kind() == Input.Kind.FIT && Files.isDirectory(given) ? given.resolve("fit.lmfit") : given;
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new BadInputException("The " + input.name() + " file " + file
                    + (Files.exists(file) ? " is not a file that can be read" : " does not exist")
                    + ". Check the path.");
        }
        files.add(file);
        return file;
    }
}
