package org.latentmap.internal.style;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.StringReader;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Document;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

class StyleTest {
    private static final String HOSTILE = "<script>&\"%s\u0001";

    static Stream<Style> styles() {
        return Stream.of(
                new RasterStyle(HOSTILE, Ramp.diverging(1.3), -9999),
                new RasterStyle(HOSTILE, Ramp.sequential(0.2, 0.6), -9999),
                new RasterStyle(HOSTILE, Ramp.probability(), -9999),
                new FeatureStyle(HOSTILE, HOSTILE, Ramp.diverging(2), false),
                new FeatureStyle(HOSTILE, HOSTILE, Ramp.probability(), true),
                new OutlineStyle(HOSTILE));
    }

    @ParameterizedTest
    @MethodSource("styles")
    void sldIsValidAndKeepsTextAsText(Style style) throws Exception {
        String sld = style.sld(HOSTILE);
        Validator validator = ogcValidator();
        validator.validate(new StreamSource(new StringReader(sld)));
        assertThat(parse(sld).getElementsByTagName("Title").item(0).getTextContent())
                .isEqualTo("<script>&\"%s ");
        assertThat(parse(style.qml()).getDocumentElement().getTagName()).isEqualTo("qgis");
        assertThatThrownBy(() -> validator.validate(new StreamSource(new StringReader(sld.replace("Rule", "Law")))))
                .isInstanceOf(SAXException.class);
    }

    @Test
    void pixelsTakeTheirClassesColoursAndNodataIsClear() {
        BufferedImage image =
                new RasterStyle("", Ramp.probability(), -9999).paint(4, 1, row -> new float[] {0, 0.5f, 1, -9999});
        assertThat(image.getRGB(0, 0, 4, 1, null, 0, 4)).containsExactly(0xff542788, 0xfff7f7f7, 0xffb35806, 0);
    }

    private static Document parse(String xml) throws Exception {
        return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new InputSource(new StringReader(xml)));
    }

    /** The OGC's own schema, with every import found on the class path. */
    private static Validator ogcValidator() throws Exception {
        DOMImplementationLS dom = (DOMImplementationLS) parse("<a/>").getImplementation();
        SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "jar,file");
        factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
            if (!systemId.startsWith("http")) {
                return null;
            }
            LSInput input = dom.createLSInput();
            String bundled =
                    systemId.replace("http://schemas.opengis.net/", "/ogc/").replace("http://www.w3.org/", "/w3c/");
            input.setSystemId(StyleTest.class.getResource(bundled).toString());
            return input;
        });
        return factory.newSchema(StyleTest.class.getResource("/ogc/sld/1.0.0/StyledLayerDescriptor.xsd"))
                .newValidator();
    }
}
