package org.latentmap.internal.wps;

import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.geotools.process.ProcessFactory;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.geotools.CatalogueFactory;
import org.latentmap.internal.geotools.Documents;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.run.BadInputException;

/** The embedded server: WPS at /wps, results under /jobs, and a front page. */
public final class WpsServer implements Closeable {
    private static final Pattern OUTPUT = Pattern.compile("/jobs/([^/]+)/([^/]+)");
    private static final String FAILED = "The request failed on the server, whose log says why.";

    /** Each running or queued job may have a client that waits for it. These threads are for all other requests. */
    private static final int SPARE_THREADS = 64;

    private final ServerSettings settings;
    private final ServerLog log;
    private final Watchdog watchdog = new Watchdog();
    private final Guard guard;
    private final Jobs jobs;
    private final WpsEndpoint wps;
    private final FrontPage page;

    final Listener listener;

    /** Starts it. Its threads are daemons, so the caller keeps it alive by calling {@link #watch}. */
    public WpsServer(ServerSettings settings, List<Operation> operations, PrintWriter err) {
        this.settings = settings;
        log = new ServerLog(err);
        guard = new Guard(settings);
        Function<Caller, ProcessFactory> factories =
                caller -> new CatalogueFactory(operations, Documents.unwrapped(), caller);
        jobs = new Jobs(settings, factories, log, watchdog);
        wps = new WpsEndpoint(factories.apply(settings.limits()), jobs, guard);
        page = new FrontPage(settings, jobs, operations);
        try {
            listener = new Listener(
                    settings.address(),
                    settings.workers() + settings.queue() + SPARE_THREADS,
                    new Routes(),
                    WpsServer::refuseForJetty,
                    log);
        } catch (BadInputException e) {
            jobs.close();
            throw e;
        }
        if (!watchdog.canReach(listener)) {
            log.line(
                    "The server cannot reach its own address, so it will not notice if it stops answering. Check the firewall.");
        }
    }

    /** Such as http://127.0.0.1:8080. */
    public String address() {
        return "http://" + listener.authority();
    }

    /** Waits for as long as the server works, and then returns a sentence that says why it no longer does. */
    public String watch() throws InterruptedException {
        return watch(Watchdog.MAX_SILENCE);
    }

    String watch(Duration maxSilence) throws InterruptedException {
        return watchdog.watch(listener, maxSilence);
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
            } catch (IOException e) {
                // This is mostly a client that has gone away, which needs no stack trace.
                log.line("A request failed: " + e);
                refuse(exchange, OwsException.of(500, FAILED), callback);
            } catch (RuntimeException | Error e) {
                watchdog.note(e);
                log.failure("A request failed.", e);
                refuse(exchange, OwsException.of(500, FAILED), callback);
            }
            return true;
        }
    }

    /** Answers what Jetty has turned down itself, in place of its own error page. */
    private static boolean refuseForJetty(Request request, Response response, Callback callback) {
        String message = response.getStatus() == 500
                ? FAILED
                : "The request is not valid HTTP, or its address is too long. Send large inputs by POST.";
        refuse(new Exchange(request, response, ""), OwsException.of(response.getStatus(), message), callback);
        return true;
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
            wps.xml(exchange, exchange.body(settings.maxBodyBytes()));
        } else if (path.equals("/wps")) {
            wps.kvp(exchange, query);
        } else if (path.equals("/columns") && post) {
            guard.requireOwnSite(request);
            page.columns(exchange, exchange.body(settings.maxBodyBytes()), query.find("layer"), query.find("kind"));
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
    public void close() {
        jobs.close();
        listener.close();
    }
}
