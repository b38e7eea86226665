package org.latentmap.internal.wps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.job.Allowance;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.operations.Catalogue;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;

/** A server on a free loopback port, and a client that checks every WPS response against the schemas. */
final class TestServer implements AutoCloseable {
    static final String KVP = "/wps?service=WPS&version=1.0.0&request=";

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Output WORD = new Output("word", Output.Format.CSV, "A word");
    private static final Input<String> ACT = Input.text("act", Input.Kind.TEXT, "Act", "What to do.");
    private static final Input<Upload> TEXT = Input.document("text", Input.Kind.MODEL, "Text", "What to repeat.");

    /** Jobs with act=wait run until this opens. */
    final CountDownLatch gate = new CountDownLatch(1);

    /** What the last job to succeed was allowed. */
    volatile Allowance allowance;

    /** Runs on the thread that has written an entry to the log. */
    volatile Runnable afterLogging = () -> {};

    final StringWriter log = new StringWriter() {
        @Override
        public void flush() {
            afterLogging.run();
        }
    };
    final WpsServer server;

    record Answer(int status, String type, byte[] bytes, HttpHeaders headers) {
        String text() {
            return new String(bytes, UTF_8);
        }

        String find(String pattern) {
            Matcher found = Pattern.compile(pattern, Pattern.DOTALL).matcher(text());
            assertThat(found.find()).as(text()).isTrue();
            return found.group(1).replace("&amp;", "&");
        }

        String jobId() {
            return find("executionId=(\\w+)");
        }
    }

    TestServer(Path folder) throws IOException {
        this(folder, null, List.of(), Duration.ofHours(1));
    }

    /** Besides the catalogue it has latent:Probe, an operation that the server has never heard of. */
    TestServer(Path folder, String token, List<String> hosts, Duration keepAndLongest) throws IOException {
        Operation probe =
                new Operation("probe", "Probe", "Does as it is told.", List.of(ACT, TEXT), List.of(WORD), this::probe);
        server = new WpsServer(
                new ServerSettings(
                        new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                        token,
                        null,
                        folder,
                        keepAndLongest,
                        hosts,
                        1,
                        2,
                        keepAndLongest,
                        2 << 20,
                        Caller.server(500, 100_000)),
                Lists.join(Catalogue.OPERATIONS, List.of(probe)),
                new PrintWriter(log));
    }

    private Results probe(Arguments arguments, Monitor monitor) {
        String act = arguments.find(ACT).orElse("");
        while (act.equals("wait") && gate.getCount() > 0) {
            monitor.progress("Waiting", 0.4);
            LockSupport.parkNanos(5_000_000);
        }
        switch (act) {
            case "throw" -> throw new StackOverflowError("as told");
            case "exhaust" ->
                throw new IllegalArgumentException("Self-suppression not permitted", new OutOfMemoryError());
            case "miss" -> throw new NoClassDefFoundError("Could not initialize class Example");
            default -> allowance = arguments.caller().allowance();
        }
        Results results = new Results();
        results.document(WORD, new Product.Document(out -> {
            try (InputStream in = arguments
                    .find(TEXT)
                    .orElse(Upload.of("", act.getBytes(UTF_8)))
                    .source()
                    .open()) {
                in.transferTo(out);
            }
        }));
        return results;
    }

    Answer get(String address, String... headers) {
        return send(request(address, headers));
    }

    Answer post(String xml, String... headers) {
        return send(request("/wps", headers).POST(HttpRequest.BodyPublishers.ofString(xml)));
    }

    HttpRequest.Builder request(String address, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(address.startsWith("/") ? server.address() + address : address));
        return headers.length == 0 ? request : request.headers(headers);
    }

    Answer send(HttpRequest.Builder request) {
        HttpResponse<byte[]> response = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join();
        String type = response.headers().firstValue("Content-Type").orElse("");
        if (type.startsWith("text/xml; charset")) {
            Schemas.validate(Schemas.WPS, response.body());
        }
        return new Answer(response.statusCode(), type, response.body(), response.headers());
    }

    Answer startProbe(String act) {
        return get(KVP + "Execute&identifier=latent:Probe&storeExecuteResponse=true&status=true&DataInputs=act=" + act);
    }

    Answer status(String id) {
        return get(KVP + "GetExecutionStatus&executionId=" + id);
    }

    /** Polls until the status matches; a test's timeout ends the wait. */
    Answer await(String id, String pattern) throws InterruptedException {
        Answer answer = status(id);
        while (!Pattern.compile(pattern).matcher(answer.text()).find()) {
            Thread.sleep(20);
            answer = status(id);
        }
        return answer;
    }

    static String execute(String process, String form, String... inputs) {
        return """
                <Execute service="WPS" version="1.0.0" xmlns="http://www.opengis.net/wps/1.0.0"
                    xmlns:ows="http://www.opengis.net/ows/1.1" xmlns:xlink="http://www.w3.org/1999/xlink">
                  <ows:Identifier>latent:%s</ows:Identifier><DataInputs>%s</DataInputs><ResponseForm>%s</ResponseForm>
                </Execute>""".formatted(process, String.join("", inputs), form);
    }

    static String raw(String output) {
        return "<RawDataOutput><ows:Identifier>" + output + "</ows:Identifier></RawDataOutput>";
    }

    static String input(String name, String content) {
        return "<Input><ows:Identifier>" + name + "</ows:Identifier>" + content + "</Input>";
    }

    static String literal(String name, Object value) {
        return input(name, "<Data><LiteralData>" + value + "</LiteralData></Data>");
    }

    static String inline(String name, String content) {
        return input(name, "<Data><ComplexData>" + content + "</ComplexData></Data>");
    }

    static String reference(String name, String href) {
        return input(name, "<Reference xlink:href=\"" + href + "\"/>");
    }

    @Override
    public void close() {
        server.close();
    }
}
