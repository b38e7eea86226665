package org.latentmap.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.logging.LogManager;
import org.latentmap.internal.job.Version;
import org.latentmap.internal.operations.Catalogue;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The command line. It exits with 0 when done, 2 on bad input and 1 on anything else. */
public final class Main {
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    private Main() {}

    public static void main(String[] arguments) {
        runAndExit(arguments, Charset.defaultCharset(), Desktop.NONE);
    }

    static void runAndExit(String[] arguments, Charset output, Desktop desktop) {
        configureLibraries();
        Thread main = Thread.currentThread();
        CountDownLatch ended = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> cancel(main, ended)));
        int code;
        try {
            code = run(
                    arguments,
                    new PrintWriter(System.out, true, output),
                    new PrintWriter(System.err, true, output),
                    desktop);
        } finally {
            ended.countDown();
        }
        System.exit(code);
    }

    /** Sets what holds for the whole JVM. A program that calls {@link #run} does this first. */
    public static void configureLibraries() {
        System.setProperty("java.awt.headless", "true");
        System.setProperty("com.sun.media.jai.disableMediaLib", "true");
        // GeoTools unpacks its EPSG database once. Its own choice of folder is shared, and writable only by the first
        // user.
        String user = System.getProperty("user.name", "").replaceAll("\\W", "_");
        System.getProperties()
                .putIfAbsent(
                        "EPSG-HSQL.directory",
                        new File(System.getProperty("java.io.tmpdir"), "latentmap-epsg-" + user).getPath());
        if (System.getProperty("java.util.logging.config.file") == null) {
            LogManager.getLogManager().reset();
        }
    }

    /** On Ctrl-C, lets the job stop its threads and remove what it had half written. */
    private static void cancel(Thread main, CountDownLatch ended) {
        if (ended.getCount() > 0) {
            main.interrupt();
            try {
                ended.await(10, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @SuppressWarnings("SystemConsoleNull") // From Java 22 a pipe may have a console too, and then merely gets the bar.
    static boolean onTerminal() {
        return System.console() != null;
    }

    /** Runs one command, and returns its exit code. */
    public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
        return run(arguments, out, err, Desktop.NONE);
    }

    private static int run(String[] arguments, PrintWriter out, PrintWriter err, Desktop desktop) {
        try {
            return dispatch(arguments, out, err, desktop);
        } catch (CommandLine.ParameterException e) {
            err.println("Error: " + String.valueOf(e.getMessage()).replaceFirst("\\.?$", ".") + " See "
                    + e.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
            return BAD_INPUT;
        } catch (OutOfMemoryError e) {
            err.println("Error: Java ran out of memory. Give it more, such as with JAVA_OPTS=-Xmx8g.");
            return FAILED;
        } catch (IOException | RuntimeException e) {
            return report(e, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int report(Exception failure, PrintWriter err) {
        if (failure instanceof CancellationException || Thread.currentThread().isInterrupted()) {
            err.println("Cancelled. Earlier results are as they were.");
        } else if (failure instanceof BadInputException) {
            err.println("Error: " + failure.getMessage());
            return BAD_INPUT;
        } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            err.println("Error: " + failure.getMessage() + ". Check the disk's space and permissions.");
        } else {
            err.println("Error: latentmap failed on a fault of its own. Please report it with these lines.");
            failure.printStackTrace(err);
        }
        return FAILED;
    }

    private static int dispatch(String[] arguments, PrintWriter out, PrintWriter err, Desktop desktop)
            throws IOException {
        Map<String, Command> commands = new HashMap<>();
        CommandSpec root = Command.named(
                        "latentmap", "Maps what a survey measures only indirectly, with its uncertainty.")
                .version("latentmap " + Version.number())
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Shows the version.")
                        .build());
        for (Command command : commands(desktop)) {
            CommandSpec spec = command.spec();
            root.addSubcommand(spec.name(), spec);
            commands.put(spec.name(), command);
        }
        CommandLine line = new CommandLine(root)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setSeparator("=")
                .setOut(out)
                .setErr(err);
        ParseResult parsed = line.parseArgs(arguments);
        if (CommandLine.printHelpIfRequested(parsed)) {
            return 0;
        }
        ParseResult chosen = parsed.subcommand();
        if (chosen == null) {
            line.usage(err);
            return BAD_INPUT;
        }
        return requireNonNull(commands.get(chosen.commandSpec().name())).run(chosen, out, err);
    }

    private static List<Command> commands(Desktop desktop) {
        return Lists.join(
                Catalogue.OPERATIONS.stream()
                        .map(operation -> new OperationCommand(operation, desktop))
                        .toList(),
                List.of(new ServeCommand(), new PublishCommand(), new CatalogueCommand()));
    }
}
