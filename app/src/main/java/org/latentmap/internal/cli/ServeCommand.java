package org.latentmap.internal.cli;

import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.operations.Catalogue;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.wps.ServerSettings;
import org.latentmap.internal.wps.WpsServer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** Runs the embedded WPS server until it is stopped. */
final class ServeCommand implements Command {
    private static final Input<Long> PORT =
            Input.integer("port", "Port", "0 takes any free one.", 0, 65_535).orElse(8080);
    private static final Input<String> HOST = Input.text(
                    "host",
                    Input.Kind.TEXT,
                    "Address",
                    "Any but a loopback address needs a token in the environment variable LATENTMAP_TOKEN.")
            .orElse("127.0.0.1");
    private static final Input<String> PUBLIC_URL = Input.text(
            "public-url", Input.Kind.TEXT, "Public address", "What clients type, behind a proxy. It needs a token.");
    private static final Input<String> ALLOW_HOST = Input.text(
            "allow-host",
            Input.Kind.COLUMNS,
            "Hosts to fetch from",
            "As host or host:port. By default no reference is fetched.");
    private static final Input<String> JOBS = Input.text(
            "jobs",
            Input.Kind.TEXT,
            "Job folder",
            "Where results are kept. By default .latentmap/jobs in your home folder.");
    private static final Input<Double> KEEP = Input.number("keep-hours", "Expiry", "How long results are kept.", 0, 1e6)
            .orElse(24);
    private static final Input<Long> WORKERS = Input.integer(
                    "workers", "Workers", "Jobs that run at once. They share the cores and the memory equally.", 1, 256)
            .orElse(1);
    private static final Input<Long> QUEUE = Input.integer(
                    "queue", "Queue", "Jobs that may wait. Any more are refused as busy.", 0, 1000)
            .orElse(8);
    private static final Input<Double> LONGEST = Input.number(
                    "max-job-seconds",
                    "Time limit",
                    "Sampling stops early enough to give a result within it. A job that still runs longer fails.",
                    0,
                    1e9)
            .orElse(1800);
    private static final Input<Long> BODY = Input.integer(
                    "max-body-mb", "Request limit", "Megabytes in a request, or in an input that is fetched.", 1, 4096)
            .orElse(64);
    private static final Input<Long> ROWS = Input.integer(
                    "max-rows", "Row limit", "Rows in a layer.", 1, Table.MAX_ROWS)
            .orElse(Caller.SERVER_ROWS);
    private static final Input<Long> CELLS = Input.integer(
                    "max-cells", "Cell limit", "Cells in a grid.", 1, Grid.MAX_CELLS)
            .orElse(Caller.SERVER_CELLS);

    @Override
    public CommandSpec spec() {
        CommandSpec spec =
                Command.named("serve", "Offers every operation as a WPS 1.0.0 process at /wps, and on a web page.");
        Stream.of(PORT, HOST, PUBLIC_URL, ALLOW_HOST, JOBS, KEEP, WORKERS, QUEUE, LONGEST, BODY, ROWS, CELLS)
                .forEach(input ->
                        spec.addOption(Command.option(input, spec.options().size())));
        return spec;
    }

    @Override
    public int run(ParseResult parsed, PrintWriter out, PrintWriter err) {
        ServerSettings settings = settings(parsed);
        try (WpsServer server = new WpsServer(settings, Catalogue.OPERATIONS, err)) {
            out.println("Listening on " + server.address() + "/ with WPS at " + server.address() + "/wps");
            out.println((settings.token() == null ? "" : "In a browser, add ?token= and the token. ")
                    + "Press Ctrl-C to stop.");
            out.flush();
            err.println("Error: " + server.watch() + " Start it again; finished jobs are kept. If it ran out of memory,"
                    + " give it more, such as with JAVA_OPTS=-Xmx8g.");
            return 1;
        } catch (InterruptedException stopped) {
            out.println("Stopped.");
            return 0;
        }
    }

    private static ServerSettings settings(ParseResult parsed) {
        Function<Input<Long>, Long> whole =
                input -> Command.value(parsed, input).orElseThrow();
        String token = System.getenv("LATENTMAP_TOKEN");
        return new ServerSettings(
                new InetSocketAddress(
                        Command.value(parsed, HOST).orElseThrow(),
                        whole.apply(PORT).intValue()),
                token == null || token.isEmpty() ? null : token,
                Command.value(parsed, PUBLIC_URL).map(Command::webAddress).orElse(null),
                Command.value(parsed, JOBS)
                        .map(Command::path)
                        .orElse(Path.of(System.getProperty("user.home"), ".latentmap", "jobs")),
                Duration.ofMillis(Math.round(3.6e6 * Command.value(parsed, KEEP).orElseThrow())),
                Command.value(parsed, ALLOW_HOST)
                        .map(hosts -> List.of(hosts.split("\\s*,\\s*", -1)))
                        .orElse(List.of()),
                whole.apply(WORKERS).intValue(),
                whole.apply(QUEUE).intValue(),
                Duration.ofMillis(
                        Math.round(1000 * Command.value(parsed, LONGEST).orElseThrow())),
                whole.apply(BODY) << 20,
                Caller.server(whole.apply(ROWS), whole.apply(CELLS)));
    }
}
