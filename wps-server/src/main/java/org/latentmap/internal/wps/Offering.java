package org.latentmap.internal.wps;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.geotools.api.util.InternationalString;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.process.ProcessFactory;
import org.geotools.util.SimpleInternationalString;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.geotools.ProcessParameters;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Words;

/** One process of the factory, and the formats in which its complex values travel. */
record Offering(ProcessFactory factory, Name name) {
    /** An output that only this server has. */
    static final String FILES = "files";

    static final String GML = "text/xml; subtype=wfs-collection/1.0";

    /** By MIME type, the default first. GeoServer knows those that are not GeoPackage or geo+json. */
    private static final List<Map.Entry<String, String>> FEATURE_EXTENSIONS = List.of(
            Map.entry("application/json", "geojson"),
            Map.entry("application/geo+json", "geojson"),
            Map.entry("application/geopackage+sqlite3", "gpkg"),
            Map.entry("application/zip", "zip"),
            Map.entry("text/csv", "csv"),
            Map.entry(GML, "gml"),
            Map.entry("application/wfs-collection-1.0", "gml"));

    private static final List<String> FURTHER_FEATURE_INPUTS =
            List.of("text/xml; subtype=wfs-collection/1.1", "application/wfs-collection-1.1", "application/gml+xml");

    static List<Offering> all(ProcessFactory factory) {
        return factory.getNames().stream()
                .map(name -> new Offering(factory, name))
                .toList();
    }

    static Offering find(ProcessFactory factory, String identifier) {
        List<Offering> all = all(factory);
        return all.stream()
                .filter(offering -> offering.identifier().equals(identifier.strip()))
                .findFirst()
                .orElseThrow(() -> OwsException.invalid(
                        "Identifier",
                        "There is no process " + Words.quote(identifier) + ". Choose from "
                                + Words.some(
                                        all.stream().map(Offering::identifier).toList(), 20) + "."));
    }

    String identifier() {
        return name.getURI();
    }

    Map<String, Parameter<?>> inputs() {
        return factory.getParameterInfo(name);
    }

    Map<String, Parameter<?>> outputs() {
        Map<String, Parameter<?>> outputs = new LinkedHashMap<>(factory.getResultInfo(name, null));
        InternationalString title =
                new SimpleInternationalString("Every file that the command line would write, zipped");
        outputs.put(
                FILES,
                new Parameter<>(
                        FILES,
                        Product.Document.class,
                        title,
                        title,
                        true,
                        1,
                        1,
                        null,
                        Map.of(ProcessParameters.MIME_TYPES, "application/zip")));
        return outputs;
    }

    /** Empty for a literal or a bounding box. */
    static List<String> mimeTypes(Parameter<?> parameter, boolean input) {
        if (parameter.type == SimpleFeatureCollection.class) {
            return Lists.join(
                    FEATURE_EXTENSIONS.stream().map(Map.Entry::getKey).toList(),
                    input ? FURTHER_FEATURE_INPUTS : List.of());
        }
        if (parameter.type == GridCoverage2D.class) {
            return List.of(Output.Format.RASTER.mimeType());
        }
        return parameter.metadata.get(ProcessParameters.MIME_TYPES) instanceof String listed
                ? List.of(listed.split(",", -1))
                : List.of();
    }

    static String extension(Parameter<?> output, String mimeType) {
        Stream<Map.Entry<String, String>> known = output.type == SimpleFeatureCollection.class
                ? FEATURE_EXTENSIONS.stream()
                : Arrays.stream(Output.Format.values())
                        .filter(format -> format != Output.Format.FEATURES)
                        .map(format -> Map.entry(format.mimeType(), format.extension()));
        return known.filter(entry -> entry.getKey().equals(mimeType))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("zip");
    }

    static boolean isBinary(String mimeType) {
        return mimeType.matches("(?i)image/.*|.*(zip|sqlite3?|gpkg|geopackage|octet-stream)");
    }
}
