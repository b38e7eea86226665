package org.latentmap.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** One subcommand. */
interface Command {
    CommandSpec spec();

    /** Returns the exit code. */
    int run(ParseResult parsed, PrintWriter out, PrintWriter err) throws IOException;

    /** A specification with the help option. */
    static CommandSpec named(String name, String description) {
        CommandSpec spec = CommandSpec.create().name(name);
        spec.usageMessage()
                .description(literal(description))
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(100)
                .longOptionsMaxWidth(26);
        return spec.addOption(picocli.CommandLine.Model.OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .order(Integer.MAX_VALUE)
                .description("Shows this help.")
                .build());
    }

    /** Help is taken as a format string. */
    static String literal(String help) {
        return help.replace("%", "%%");
    }

    static Path path(String text) {
        try {
            if (text.isBlank()) {
                throw new BadInputException("A file or folder has an empty name. Give its path.");
            }
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new BadInputException(
                    Words.quote(text) + " cannot be a file's name here. If it has accents, use a UTF-8 locale.", e);
        }
    }
}
