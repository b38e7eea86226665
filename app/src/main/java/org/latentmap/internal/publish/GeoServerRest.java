package org.latentmap.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.CancellationException;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/** The few calls of GeoServer's REST API that publishing takes. Each can be repeated. */
public final class GeoServerRest {
    private static final String XML = "text/xml";
    private static final String SLD = "application/vnd.ogc.sld+xml; charset=UTF-8";
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    /** Redirects are not followed, so the password goes nowhere else. */
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(20))
            .build();

    private final String base;
    private final String authorization;

    public GeoServerRest(URI address, String user, String password) {
        base = address.toString().replaceFirst("(/(rest|web))?/*$", "");
        authorization = "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    }

    void requireWorkspace(String workspace) throws IOException {
        HttpResponse<String> answer =
                send("POST", "/workspaces", XML, text("<workspace><name>" + workspace + "</name></workspace>"));
        int status = answer.statusCode();
        if (status / 100 == 2 || status == 409 || answer.body().contains("already exists")) {
            return;
        }
        // One who administers a single workspace may not create any.
        if (send("GET", "/workspaces/" + workspace, XML, HttpRequest.BodyPublishers.noBody())
                        .statusCode()
                == 200) {
            return;
        }
        if (status == 401 || status == 403) {
            throw new BadInputException("GeoServer refused the user or the password (" + status
                    + "). Check --user and GEOSERVER_PASSWORD.");
        }
        if (status == 404 || status / 100 == 3) {
            throw new BadInputException("There is no GeoServer REST API at " + base + "/rest (" + status + ")."
                    + answer.headers()
                            .firstValue("Location")
                            .map(to -> " It redirects to " + Words.quote(to) + ".")
                            .orElse("")
                    + " Give the address that ends in /geoserver.");
        }
        require(answer, "creating the workspace");
    }

    void putRaster(String workspace, String layer, Path tiff) throws IOException {
        String path = "/workspaces/" + workspace + "/coveragestores/" + layer + "/file.geotiff?coverageName=" + layer;
        require(send("PUT", path, "image/tiff", HttpRequest.BodyPublishers.ofFile(tiff)), "uploading the raster");
    }

    /** The GeoPackage's table must have the layer's name. */
    void putFeatures(String workspace, String layer, Path geoPackage) throws IOException {
        String path = "/workspaces/" + workspace + "/datastores/" + layer + "/file.gpkg?configure=all&update=overwrite";
        HttpResponse<String> answer =
                send("PUT", path, "application/octet-stream", HttpRequest.BodyPublishers.ofFile(geoPackage));
        if (answer.statusCode() == 202) {
            throw new Refusal("GeoServer took the file, but found no layer in it");
        }
        require(answer, "uploading the features");
    }

    void putStyle(String workspace, String layer, Path sld) throws IOException {
        String styles = "/workspaces/" + workspace + "/styles";
        HttpResponse<String> answer =
                send("POST", styles + "?name=" + layer + "&raw=true", SLD, HttpRequest.BodyPublishers.ofFile(sld));
        if (answer.statusCode() == 403 || answer.statusCode() == 409) {
            answer = send("PUT", styles + "/" + layer + "?raw=true", SLD, HttpRequest.BodyPublishers.ofFile(sld));
        }
        require(answer, "uploading the style");
        String name = workspace + ":" + layer;
        require(
                send(
                        "PUT",
                        "/layers/" + name,
                        XML,
                        text("<layer><defaultStyle><name>" + name + "</name></defaultStyle></layer>")),
                "setting the style");
    }

    String capabilities(String workspace) {
        return base + "/" + workspace + "/wms?service=WMS&request=GetCapabilities";
    }

    /** GeoServer's WMS reflector fills in the extent and size. */
    String picture(String workspace, String layer) {
        return base + "/" + workspace + "/wms/reflect?layers=" + workspace + ":" + layer;
    }

    private static HttpRequest.BodyPublisher text(String body) {
        return HttpRequest.BodyPublishers.ofString(body);
    }

    private HttpResponse<String> send(String method, String path, String type, HttpRequest.BodyPublisher body)
            throws Refusal {
        HttpRequest request = HttpRequest.newBuilder(URI.create(base + "/rest" + path))
                .method(method, body)
                .header("Authorization", authorization)
                .header("Content-Type", type)
                .timeout(PATIENCE)
                .build();
        try {
            return client.send(request, HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new Refusal(base + " did not answer ("
                    + requireNonNullElse(e.getMessage(), e.getClass().getSimpleName())
                    + "). Check the address, and that GeoServer is running");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Cancelled.");
        }
    }

    private static void require(HttpResponse<String> answer, String step) throws Refusal {
        if (answer.statusCode() / 100 != 2) {
            String words = answer.body()
                    .replaceAll("<[^>]*>|\\p{Cc}", " ")
                    .replaceAll("\\s+", " ")
                    .strip();
            throw new Refusal("GeoServer answered " + answer.statusCode() + " on " + step + ": "
                    + words.substring(0, Math.min(200, words.length())));
        }
    }

    /** GeoServer did not do what was asked. */
    static final class Refusal extends IOException {
        private static final long serialVersionUID = 1L;

        Refusal(String message) {
            super(message);
        }
    }
}
