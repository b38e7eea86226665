package org.latentmap.internal.wps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.latentmap.internal.wps.TestServer.KVP;
import static org.latentmap.internal.wps.TestServer.execute;
import static org.latentmap.internal.wps.TestServer.literal;
import static org.latentmap.internal.wps.TestServer.raw;
import static org.latentmap.internal.wps.TestServer.reference;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.job.Caller;

/** The guards, tried against stand-ins on loopback ports and files of the test's own. */
@Timeout(60)
class SafetyTest {
    private static final String TOKEN = "0123456789abcdef+test/=";
    private static final String PROBE = KVP + "Execute&identifier=latent:Probe&RawDataOutput=word&DataInputs=act=go";

    @TempDir
    Path folder;

    private final AtomicInteger unlistedHits = new AtomicInteger();
    private HttpServer listed;
    private HttpServer unlisted;

    @BeforeEach
    void startStandIns() throws IOException {
        listed = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        unlisted = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        listed.createContext("/", exchange -> {
            String to = exchange.getRequestURI().getQuery();
            exchange.getResponseHeaders().add("Location", String.valueOf(to));
            exchange.sendResponseHeaders(to == null ? 200 : 302, 0);
            exchange.getResponseBody().write("fetched".getBytes(UTF_8));
            exchange.close();
        });
        unlisted.createContext("/", exchange -> {
            unlistedHits.incrementAndGet();
            exchange.close();
        });
        listed.start();
        unlisted.start();
    }

    @AfterEach
    void stopStandIns() {
        listed.stop(0);
        unlisted.stop(0);
        assertThat(unlistedHits).hasValue(0);
    }

    private static String host(HttpServer server) {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    @Test
    void referencesComeFromListedHostsAloneEvenAfterRedirects() throws IOException {
        String secret =
                Files.writeString(folder.resolve("secret"), "hidden").toUri().toString();
        String good = "http://" + host(listed) + "/";
        String bad = "http://" + host(unlisted) + "/";
        try (TestServer server =
                new TestServer(folder.resolve("jobs"), null, List.of(host(listed)), Duration.ofHours(1))) {
            UnaryOperator<String> fetch = href -> server.post(execute("Probe", raw("word"), reference("text", href)))
                    .text();
            assertThat(fetch.apply(good + "?" + good)).isEqualTo("fetched");
            assertThat(server.get(PROBE + ";text=@xlink:href=" + URLEncoder.encode(good, UTF_8))
                            .text())
                    .isEqualTo("fetched");
            assertThat(fetch.apply(bad)).contains("--allow-host");
            assertThat(fetch.apply(good + "?" + bad)).contains("--allow-host");
            assertThat(fetch.apply(secret)).contains("only http");
            assertThat(fetch.apply(good + "?" + secret)).contains("only http");
            assertThat(fetch.apply("http://" + host(listed) + "@" + host(unlisted)))
                    .contains("no user name");
        }
    }

    @Test
    void entitiesAreNeverResolved() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "hidden");
        try (TestServer server = new TestServer(folder.resolve("jobs"))) {
            for (String doctype : List.of(
                    "[<!ENTITY e SYSTEM '" + secret.toUri() + "'>]", "SYSTEM 'http://" + host(unlisted) + "/'")) {
                TestServer.Answer answer = server.post(
                        "<!DOCTYPE Execute " + doctype + ">" + execute("Probe", raw("word"), literal("act", "&e;")));
                assertThat(answer.text()).contains("DOCTYPE").doesNotContain("hidden");
            }
        }
    }

    @Test
    void anotherSitesPageCannotStartAJob() throws IOException {
        try (TestServer server = new TestServer(folder)) {
            String job = execute("Probe", raw("word"), literal("act", "go"));
            assertThat(server.post(job, "Origin", server.server.address()).text())
                    .isEqualTo("go");
            assertThat(server.post(job, "Origin", "http://" + host(unlisted)).status())
                    .isEqualTo(403);
            assertThat(server.post(job, "Origin", "null").status()).isEqualTo(403);
            assertThat(server.get(PROBE, "Sec-Fetch-Site", "cross-site").status())
                    .isEqualTo(403);
            try (Socket socket = new Socket(
                    InetAddress.getLoopbackAddress(),
                    URI.create(server.server.address()).getPort())) {
                socket.getOutputStream()
                        .write(("GET " + PROBE + " HTTP/1.1\r\nHost: rebound.example\r\nConnection: close\r\n\r\n")
                                .getBytes(UTF_8));
                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("HTTP/1.1 403");
            }
        }
    }

    @Test
    void aTokenGuardsEverything() throws IOException {
        assertThatThrownBy(() -> new ServerSettings(
                        new InetSocketAddress(0),
                        null,
                        null,
                        folder,
                        Duration.ZERO,
                        List.of(),
                        1,
                        1,
                        Duration.ZERO,
                        1,
                        Caller.DESKTOP))
                .hasMessageContaining("LATENTMAP_TOKEN");
        try (TestServer server = new TestServer(folder, TOKEN, List.of(), Duration.ofHours(1))) {
            for (String address : List.of("/", "/?token=wrong", KVP + "GetCapabilities", PROBE, "/jobs/a/b")) {
                assertThat(server.get(address, "Authorization", "Bearer wrong").status())
                        .isEqualTo(401);
            }
            assertThat(server.get(PROBE, "Authorization", "Bearer " + TOKEN).text())
                    .isEqualTo("go");
            assertThat(server.get(
                                    PROBE,
                                    "Authorization",
                                    "Basic " + Base64.getEncoder().encodeToString(("me:" + TOKEN).getBytes(UTF_8)))
                            .text())
                    .isEqualTo("go");
            String cookie = server.get("/?token=" + TOKEN)
                    .headers()
                    .firstValue("Set-Cookie")
                    .orElseThrow();
            assertThat(cookie).contains("HttpOnly", "SameSite=Strict");
            assertThat(server.get("/page.js", "Cookie", cookie.replaceFirst(";.*", ""))
                            .status())
                    .isEqualTo(200);
            assertThat(server.get(PROBE, "Cookie", cookie.replaceFirst(";.*", ""))
                            .status())
                    .isEqualTo(403);
        }
    }
}
