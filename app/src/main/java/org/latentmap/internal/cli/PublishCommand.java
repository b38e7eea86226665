package org.latentmap.internal.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.publish.GeoServerRest;
import org.latentmap.internal.publish.Publication;
import org.latentmap.internal.run.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** Uploads a folder of results to GeoServer. */
final class PublishCommand implements Command {
    private static final Input<String> GEOSERVER = Input.text(
            "geoserver", Input.Kind.TEXT, "GeoServer", "Its address, such as https://maps.example.org/geoserver.");
    private static final Input<String> WORKSPACE =
            Input.text("workspace", Input.Kind.TEXT, "Workspace", "It is made if it is not there.");
    private static final Input<String> USER = Input.text(
            "user",
            Input.Kind.TEXT,
            "User",
            "By default GEOSERVER_USER, or admin. The password comes from the environment variable GEOSERVER_PASSWORD, or a prompt.");
    private static final Input<String> PREFIX = Input.text(
            "prefix",
            Input.Kind.TEXT,
            "Prefix",
            "Goes before each layer's name, so that several runs can share a workspace.");
    private static final Input<String> SKIP = Input.text(
            "skip",
            Input.Kind.COLUMNS,
            "Layers to leave out",
            "Such as scores, which shows where each respondent lives.");

    @Override
    public CommandSpec spec() {
        CommandSpec spec =
                Command.named("publish", "Uploads the layers and styles in a folder of results to GeoServer.");
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel("DIR")
                .type(String.class)
                .required(true)
                .description("The folder.")
                .build());
        Stream.of(GEOSERVER, WORKSPACE)
                .forEach(input ->
                        spec.addOption(Command.option(input, spec.options().size()).toBuilder()
                                .required(true)
                                .build()));
        Stream.of(USER, PREFIX, SKIP)
                .forEach(input ->
                        spec.addOption(Command.option(input, spec.options().size())));
        return spec;
    }

    @Override
    public int run(ParseResult parsed, PrintWriter out, PrintWriter err) throws IOException {
        URI address = Command.webAddress(Command.value(parsed, GEOSERVER).orElseThrow());
        Publication publication = Publication.of(
                Command.path(parsed.matchedPositional(0).getValue()),
                Command.value(parsed, WORKSPACE).orElseThrow(),
                Command.value(parsed, PREFIX).orElse(""),
                Command.value(parsed, SKIP)
                        .map(list -> List.of(list.split(",", -1)))
                        .orElse(List.of()));
        String user = Command.value(parsed, USER).orElse(requireNonNullElse(System.getenv("GEOSERVER_USER"), "admin"));
        if (address.getScheme().equals("http") && !address.getHost().matches("localhost|127\\..*|\\[::1]")) {
            err.println("Warning: The password travels unencrypted. Use an https address if the server has one.");
        }
        return publication.send(new GeoServerRest(address, user, password(user)), out, err) ? 0 : 1;
    }

    private static String password(String user) {
        String stored = System.getenv("GEOSERVER_PASSWORD");
        if (stored != null) {
            return stored;
        }
        char[] typed = Main.onTerminal()
                ? requireNonNull(System.console()).readPassword("GeoServer password for %s: ", user)
                : null;
        if (typed == null) {
            throw new BadInputException(
                    "There is no terminal to ask for the password. Set the environment variable GEOSERVER_PASSWORD.");
        }
        return new String(typed);
    }
}
