package org.latentmap.internal.style;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The parts that all style documents share. */
final class Xml {
    private Xml() {}

    /** Safe as element text or an attribute value. Characters that XML forbids become spaces. */
    static String escape(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** A document with these user styles, of which servers take the first by default. */
    static String sld(String layerName, List<String> userStyles) {
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <StyledLayerDescriptor version="1.0.0" xmlns="http://www.opengis.net/sld" xmlns:ogc="http://www.opengis.net/ogc">
                  <NamedLayer>
                    <Name>%1$s</Name>
                %2$s  </NamedLayer>
                </StyledLayerDescriptor>
                """.formatted(escape(layerName), String.join("", userStyles).indent(4));
    }

    static String userStyle(String name, String title, String... rules) {
        String body = Arrays.stream(rules)
                .map(rule -> "<Rule>\n" + rule.indent(2) + "</Rule>\n")
                .collect(Collectors.joining());
        return """
                <UserStyle>
                  <Name>%s</Name>
                  <Title>%s</Title>
                  <FeatureTypeStyle>
                %s  </FeatureTypeStyle>
                </UserStyle>
                """.formatted(escape(name), escape(title), body.indent(4));
    }

    static String qml(String body) {
        return """
                <!DOCTYPE qgis>
                <qgis version="3.22.0" styleCategories="Symbology">
                %s</qgis>
                """.formatted(body.indent(2));
    }
}
