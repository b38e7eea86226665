package org.latentmap.internal.wps;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.geotools.CatalogueFactory;
import org.latentmap.internal.geotools.Documents;
import org.latentmap.internal.run.BadInputException;

/** The embedded server: WPS at /wps, results under /jobs, and a front page. */
public final class WpsServer implements Closeable {
    private static final Pattern OUTPUT = Pattern.compile("/jobs/([^/]+)/([^/]+)");
    private static final int LONGEST_HEADERS = 256 << 10;

    /** Each job in hand may have a client that waits for it. These threads are for all other requests. */
    private static final int SPARE_THREADS = 64;

    private final ServerSettings settings;
    private final PrintWriter log;
    private final Guard guard;
    private final Jobs jobs;
    private final WpsEndpoint wps;
    private final FrontPage page;
    private final Server jetty;
    private final ServerConnector connector;

    /** Starts it. */
    public WpsServer(ServerSettings settings, List<Operation> operations, PrintWriter log) throws IOException {
        this.settings = settings;
        this.log = log;
        guard = new Guard(settings);
        jobs = new Jobs(settings, log);
        wps = new WpsEndpoint(new CatalogueFactory(operations, Documents.unwrapped(), settings.limits()), jobs, guard);
        page = new FrontPage(settings, jobs, operations);
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize(LONGEST_HEADERS);
        jetty = new Server(new QueuedThreadPool(settings.workers() + settings.queue() + SPARE_THREADS));
        connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
        connector.setHost(settings.address().getAddress().getHostAddress());
        connector.setPort(settings.address().getPort());
        jetty.addConnector(connector);
        jetty.setHandler(new Routes());
        jetty.setErrorHandler((request, response, callback) -> {
            OwsException refusal = OwsException.of(
                    response.getStatus(),
                    "The request is not valid HTTP, or its address is too long. Send large inputs by POST.");
            refuse(new Exchange(request, response, ""), refusal, callback);
            return true;
        });
        try {
            jetty.start();
        } catch (Exception e) {
            close();
            throw new BadInputException(
                    "Cannot listen on " + connector.getHost() + ":" + connector.getPort() + " ("
                            + requireNonNullElse(e.getCause(), e).getMessage() + "). Choose another --port.",
                    e);
        }
    }

    /** Such as http://127.0.0.1:8080. */
    public String address() {
        String host = connector.getHost();
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + connector.getLocalPort();
    }

    public void join() throws InterruptedException {
        jetty.join();
    }

    private final class Routes extends Handler.Abstract {
        @Override
        public boolean handle(Request request, Response response, Callback callback) {
            Exchange exchange = new Exchange(request, response, guard.base(request));
            // A client that waits for its job sends nothing meanwhile.
            request.addIdleTimeoutListener(timeout -> false);
            try {
                route(exchange);
                callback.succeeded();
            } catch (OwsException e) {
                refuse(exchange, e, callback);
            } catch (BadInputException e) {
                refuse(
                        exchange,
                        new OwsException(400, "InvalidParameterValue", null, String.valueOf(e.getMessage())),
                        callback);
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                log.println(Instant.now() + " A request failed: " + e);
                refuse(
                        exchange,
                        OwsException.of(500, "The request failed on the server, whose log says why."),
                        callback);
            }
            return true;
        }
    }

    private void route(Exchange exchange) throws IOException {
        Request request = exchange.request();
        String path = request.getHttpURI().getPath();
        Kvp query = new Kvp(request.getHttpURI().getQuery());
        if (path.equals("/") && guard.logIn(query.find("token"), exchange.response())) {
            page.get(exchange, path);
            return;
        }
        guard.admit(request);
        boolean post = request.getMethod().equals("POST");
        if (!post
                && !request.getMethod().equals("GET")
                && !(request.getMethod().equals("HEAD") && !path.equals("/wps"))) {
            throw OwsException.of(405, "Use GET or POST.");
        }
        Matcher output = OUTPUT.matcher(path);
        if (path.equals("/wps") && post) {
            wps.xml(exchange, exchange.body(settings.mostBodyBytes()));
        } else if (path.equals("/wps")) {
            wps.kvp(exchange, query);
        } else if (path.equals("/columns") && post) {
            guard.requireOwnSite(request);
            page.columns(exchange, exchange.body(settings.mostBodyBytes()), query.find("layer"), query.find("kind"));
        } else if (output.matches()) {
            JobStatus job = jobs.status(output.group(1));
            exchange.output(
                    jobs.store.folder(job.id()),
                    job.output(output.group(2)).orElseThrow(() -> OwsException.of(404, "The job has no such output.")));
        } else {
            page.get(exchange, path);
        }
    }

    private static void refuse(Exchange exchange, OwsException refusal, Callback callback) {
        try {
            if (exchange.response().isCommitted()) {
                throw new IOException(refusal);
            }
            exchange.response().reset();
            if (refusal.status == 503) {
                exchange.header("Retry-After", "60");
            } else if (refusal.status == 401) {
                // Not Basic: a browser would then send the token with other sites' requests too.
                exchange.header("WWW-Authenticate", "Bearer");
            }
            exchange.xml(refusal.status, xml -> Descriptions.exceptionReport(xml, refusal));
            exchange.discardBody();
            callback.succeeded();
        } catch (IOException e) {
            callback.failed(e);
        }
    }

    @Override
    public void close() throws IOException {
        jobs.close();
        try {
            jetty.stop();
        } catch (Exception e) {
            throw new IOException(e);
        }
    }
}
