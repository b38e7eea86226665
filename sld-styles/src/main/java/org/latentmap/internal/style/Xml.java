package org.latentmap.internal.style;

import java.util.List;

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
                <StyledLayerDescriptor version="1.0.0" xmlns="http://www.opengis.net/sld">
                  <NamedLayer>
                    <Name>%1$s</Name>
                %2$s  </NamedLayer>
                </StyledLayerDescriptor>
                """.formatted(escape(layerName), String.join("", userStyles).indent(4));
    }

    static String userStyle(String name, String title, String symbolizer) {
        return """
                <UserStyle>
                  <Name>%s</Name>
                  <Title>%s</Title>
                  <FeatureTypeStyle>
                    <Rule>
                %s    </Rule>
                  </FeatureTypeStyle>
                </UserStyle>
                """.formatted(escape(name), escape(title), symbolizer.indent(6));
    }

    static String qml(String body) {
        return """
                <!DOCTYPE qgis>
                <qgis version="3.22.0" styleCategories="Symbology">
                %s</qgis>
                """.formatted(body.indent(2));
    }
}
