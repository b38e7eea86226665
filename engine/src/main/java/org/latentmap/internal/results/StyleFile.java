package org.latentmap.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.UnaryOperator;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.style.RasterStyle;
import org.latentmap.internal.style.Style;

/**
 * The content of a style's file. It keeps the style itself, so that a preview's can be titled as such when it is written.
 *
 * @param text gives the file's text, with the given words before each title
 */
public record StyleFile(UnaryOperator<String> text, String prefix) implements Product.Document.Content {
    public static Product.Document sld(Style style, String layerName) {
        return document(prefix -> style.titled(prefix + style.title()).sld(layerName));
    }

    /** For a raster of several bands. */
    public static Product.Document sld(List<RasterStyle> bands, String layerName) {
        return document(prefix -> RasterStyle.sld(
                layerName,
                bands.stream().map(band -> band.titled(prefix + band.title())).toList()));
    }

    /** QGIS's styles have no title, so a preview's gets a comment. */
    public static Product.Document qml(Style style) {
        return document(prefix ->
                style.qml() + (prefix.isEmpty() ? "" : "<!-- " + prefix + "do not base decisions on it. -->\n"));
    }

    private static Product.Document document(UnaryOperator<String> text) {
        return new Product.Document(new StyleFile(text, ""));
    }

    Product.Document withPrefix(String words) {
        return new Product.Document(new StyleFile(text, words));
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        out.write(text.apply(prefix).getBytes(UTF_8));
    }
}
