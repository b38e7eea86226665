package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** One run of the command line, in this JVM. */
public record Run(int code, String out, String err) {
    public static final Path EXAMPLE = Path.of("../test-data/example/survey.csv");

    /** Enough to exercise everything, and far too little to converge. */
    public static final List<String> BRIEF = List.of("--warmup", "40", "--draws", "20", "--chains", "2");

    /** An argument that is a list stands for its members. */
    public static Run of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] flat = Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof List<?> list ? list.stream() : Stream.of(argument))
                .map(String::valueOf)
                .toArray(String[]::new);
        int code = Main.run(flat, new PrintWriter(out), new PrintWriter(err));
        return new Run(code, out.toString(), err.toString());
    }

    public static Run ok(Object... arguments) {
        Run run = of(arguments);
        assertThat(run.code()).as(run.err()).isZero();
        return run;
    }

    /** A file of the shared material; the test is skipped where that is absent. */
    public static Path shared(String name) {
        Path file = Path.of("../../shared").resolve(name);
        assumeTrue(Files.exists(file), "../shared is absent");
        return file;
    }

    public static List<Map<String, String>> csv(Path file) throws IOException {
        try (CSVParser parser = CSVFormat.RFC4180.builder().setHeader().get().parse(Files.newBufferedReader(file))) {
            return parser.stream().map(CSVRecord::toMap).toList();
        }
    }

    public static JsonNode json(Path file) throws IOException {
        return new ObjectMapper().readTree(file.toFile());
    }

    public static double number(Map<String, String> row, String column) {
        return Double.parseDouble(row.get(column));
    }
}
