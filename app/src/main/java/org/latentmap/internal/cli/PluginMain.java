package org.latentmap.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;

/**
 * The command line as the desktop plugins start it. The arguments come as one line of JSON on standard input, so that no shell,
 * code page or wildcard expansion touches them. Closing that stream cancels the run, so it never outlives its GIS.
 */
public final class PluginMain {
    private PluginMain() {}

    public static void main(String[] none) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        String[] arguments = new ObjectMapper().readValue(requireNonNullElse(in.readLine(), "[]"), String[].class);
        Thread watcher = new Thread(() -> {
            try {
                in.transferTo(Writer.nullWriter());
            } catch (IOException e) {
                System.err.println("Error: " + e.getMessage());
            }
            System.exit(1);
        });
        watcher.setDaemon(true);
        watcher.start();
        Main.runAndExit(arguments, UTF_8);
    }
}
