package org.latentmap.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;

/** The fit and its maps as one HTML page that needs no network. The template escapes all text. */
public final class Report {
    private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4/";

    private Report() {}

    /**
     * Renders the page.
     *
     * @param facts what was fitted and how, as labelled lines
     * @param map null for a survey with no locations
     */
    public static String html(
            String title,
            SpifaFit fit,
            List<Summary> summaries,
            List<String> warnings,
            Map<String, String> facts,
            @Nullable MapView map) {
        Verdict verdict = Verdict.of(summaries);
        FitSections sections = new FitSections(fit, summaries);
        Map<String, Object> page = new HashMap<>();
        page.put("title", title);
        page.put("converged", verdict.converged());
        page.put("verdict", verdict.inWords());
        page.put("hasWarnings", !warnings.isEmpty());
        page.put("warnings", warnings);
        page.put(
                "facts",
                facts.entrySet().stream()
                        .map(fact -> Map.of("label", fact.getKey(), "text", fact.getValue()))
                        .toList());
        page.put("factors", sections.factors());
        page.put("easiness", sections.easiness());
        page.put("hasCorrelations", fit.model().factors().size() > 1);
        page.put("correlations", sections.correlations());
        page.put("parameters", sections.parameters());
        page.put("traces", Traces.of(fit.draws(), summaries));
        page.put("style", resource("report.css"));
        page.put("map", map == null ? false : mapSection(fit, map));

        Mustache.TemplateLoader partials = name -> new StringReader(resource(name + ".mustache"));
        return Mustache.compiler()
                .withLoader(partials)
                .compile(resource("report.mustache"))
                .execute(page);
    }

    private static Map<String, Object> mapSection(SpifaFit fit, MapView map) {
        // Leaflet's marker images, source map and home page link would point outside the page.
        String leafletStyle = resource(LEAFLET + "dist/leaflet.css").replaceAll("url\\([^)]*\\)", "none");
        String leafletScript = resource(LEAFLET + "dist/leaflet.js")
                .replace("href=\"https://leafletjs.com\"", "")
                .replaceAll("//# sourceMappingURL=.*", "");
        return Map.of(
                "crs", map.crsName(),
                "hasGrid", !map.layers().isEmpty(),
                "level", Words.digits(map.hotspotLevel(), 3),
                "leafletStyle", leafletStyle,
                "leafletScript", "/*\n" + resource(LEAFLET + "LICENSE") + "*/\n" + leafletScript,
                "data", MapData.json(fit, map),
                "script", resource("map.js"));
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
