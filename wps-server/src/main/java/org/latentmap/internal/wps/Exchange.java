package org.latentmap.internal.wps;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.latentmap.internal.xml.CountingStream;
import org.latentmap.internal.xml.XmlOutput;

/** One request and its answer, which is written in a blocking way. */
record Exchange(Request request, Response response, String base) {
    /** Writes a document's elements. */
    interface XmlBody {
        void write(XmlOutput xml) throws IOException;
    }

    InputStream body(long maxBytes) {
        if (request.getLength() > maxBytes) {
            throw OwsException.tooLarge("The request", maxBytes);
        }
        return CountingStream.upTo(
                maxBytes, Content.Source.asInputStream(request), () -> OwsException.tooLarge("The request", maxBytes));
    }

    /** A client that is cut off while it still sends never reads the answer. So it may go on for a few seconds. */
    void discardBody() {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(5);
        byte[] piece = new byte[1 << 16];
        try (InputStream in = Content.Source.asInputStream(request)) {
            int read = 0;
            while (read >= 0 && System.nanoTime() - deadline < 0) {
                read = in.read(piece);
            }
        } catch (IOException clientHasGone) {
            return;
        }
    }

    void header(String name, String value) {
        response.getHeaders().put(name, value);
    }

    private OutputStream open(int status, String mimeType) {
        response.setStatus(status);
        header("Content-Type", mimeType + (mimeType.matches("text/\\w+") ? "; charset=UTF-8" : ""));
        header("X-Content-Type-Options", "nosniff");
        header("Cache-Control", "no-store");
        header("Referrer-Policy", "same-origin");
        return Content.Sink.asOutputStream(response);
    }

    /** If the body fails, the stream is left open, so that the client never takes a part for the whole. */
    void xml(int status, XmlBody body) throws IOException {
        OutputStream out = open(status, "text/xml");
        XmlOutput xml = new XmlOutput(out);
        body.write(xml);
        xml.finish();
        out.close();
    }

    void bytes(int status, String mimeType, byte[] bytes) throws IOException {
        try (OutputStream out = open(status, mimeType)) {
            out.write(bytes);
        }
    }

    void output(Path folder, Execute.Wanted output) throws IOException {
        Path file = folder.resolve(output.file());
        header("Content-Length", String.valueOf(Files.size(file)));
        header(
                "Content-Disposition",
                (output.file().endsWith(".html") ? "inline" : "attachment") + "; filename=\"" + output.file() + "\"");
        // A report runs its own scripts, but as a site of its own.
        header("Content-Security-Policy", "sandbox allow-scripts allow-downloads");
        try (OutputStream out = open(200, output.mimeType())) {
            Files.copy(file, out);
        }
    }
}
