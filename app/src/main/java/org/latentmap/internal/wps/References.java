package org.latentmap.internal.wps;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.xml.Counted;

/** Fetches inputs by reference, from the hosts that the operator listed and nowhere else. */
record References(ServerSettings settings) {
    private static final int MOST_REDIRECTS = 5;
    private static final int PATIENCE_MILLISECONDS = 30_000;

    /** Refuses an address that may not be fetched. */
    URI permitted(String href) {
        URI address;
        try {
            address = new URI(href);
        } catch (URISyntaxException e) {
            throw OwsException.invalid("href", "The reference " + Words.quote(href) + " is not a URL.");
        }
        String scheme = String.valueOf(address.getScheme());
        if (!scheme.matches("(?i)https?") || address.getHost() == null || address.getUserInfo() != null) {
            throw OwsException.invalid(
                    "href",
                    "The reference " + Words.quote(href)
                            + " is refused: only http and https, with no user name, are fetched. Send the data inline.");
        }
        int port = address.getPort() >= 0 ? address.getPort() : scheme.equalsIgnoreCase("https") ? 443 : 80;
        if (settings.referenceHosts().stream()
                .noneMatch(host -> host.equalsIgnoreCase(address.getHost())
                        || host.equalsIgnoreCase(address.getHost() + ":" + port))) {
            throw OwsException.invalid(
                    "href",
                    "The host " + Words.quote(address.getHost() + ":" + port)
                            + " is not one that this server may fetch from. Send the data inline, or ask its operator to list it"
                            + " with --allow-host.");
        }
        return address;
    }

    void fetch(Execute.Reference reference, Path into) {
        URI address = permitted(reference.href());
        Path body = reference.body();
        try {
            for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
                HttpURLConnection connection = open(address, body);
                try {
                    int status = connection.getResponseCode();
                    String next = connection.getHeaderField("Location");
                    if (status / 100 != 3 || next == null) {
                        save(connection, address, into);
                        return;
                    }
                    address = permitted(new URL(address.toURL(), next).toString());
                    body = status == 307 || status == 308 ? body : null;
                } finally {
                    connection.disconnect();
                }
            }
        } catch (IOException e) {
            throw OwsException.invalid(
                    "href", address.getHost() + " could not be read (" + e.getMessage() + "). Check the reference.");
        }
        throw OwsException.invalid(
                "href", "The reference redirects more than " + MOST_REDIRECTS + " times. Give its final address.");
    }

    private static HttpURLConnection open(URI address, @Nullable Path body) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection();
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(PATIENCE_MILLISECONDS);
        connection.setReadTimeout(PATIENCE_MILLISECONDS);
        if (body != null) {
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", "text/xml; charset=UTF-8");
            try (OutputStream out = connection.getOutputStream()) {
                Files.copy(body, out);
            }
        }
        return connection;
    }

    private void save(HttpURLConnection connection, URI address, Path into) throws IOException {
        if (connection.getResponseCode() != 200) {
            throw new IOException("it answered " + connection.getResponseCode());
        }
        long most = settings.mostBodyBytes();
        Supplier<RuntimeException> tooLarge = () -> OwsException.tooLarge("The answer of " + address.getHost(), most);
        if (connection.getContentLengthLong() > most) {
            throw tooLarge.get();
        }
        try (InputStream in = new Counted(
                Counted.upTo(most, connection.getInputStream(), tooLarge), count -> Workers.stopIfCancelled())) {
            Files.copy(in, into, StandardCopyOption.REPLACE_EXISTING);
        }
    }
}
