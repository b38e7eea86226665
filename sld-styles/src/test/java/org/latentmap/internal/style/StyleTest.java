package org.latentmap.internal.style;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.StringReader;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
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

    static Stream<Arguments> ranges() {
        return Stream.of(
                Arguments.of(0.0, 1.0),
                Arguments.of(12_000.0, 85_000.0),
                Arguments.of(3e11, 9e12),
                Arguments.of(-40_000.0, 25_000.0),
                Arguments.of(-12_000.0, 0.0),
                Arguments.of(-10_002.3, -9_995.3),
                Arguments.of(2e-6, 9e-6));
    }

    /** GeoServer blends between entries, and MapServer draws nothing beyond the last, so each value must lie between two. */
    @ParameterizedTest
    @MethodSource("ranges")
    void aColourMapRisesAndHoldsEveryValueInAnyUnit(double smallest, double largest) throws Exception {
        Ramp ramp = Ramp.spanning(smallest, largest);
        NodeList nodes = parse(new RasterStyle("", ramp, -9999).sld("income")).getElementsByTagName("ColorMapEntry");
        List<Element> all = IntStream.range(0, nodes.getLength())
                .mapToObj(index -> (Element) nodes.item(index))
                .toList();
        NavigableMap<Double, Element> entries = new TreeMap<>();
        all.forEach(entry -> entries.put(Double.valueOf(entry.getAttribute("quantity")), entry));
        assertThat(entries.values()).containsExactlyElementsOf(all);
        assertThat(entries.get(-9999.0).getAttribute("opacity")).isEqualTo("0");
        assertThat(all.stream().map(entry -> entry.getAttribute("label")).filter(label -> !label.isEmpty()))
                .containsExactlyElementsOf(
                        IntStream.range(0, ramp.classes()).mapToObj(ramp::label).toList());
        for (int step = 0; step < 100; step++) {
            double value = smallest + (largest - smallest) * (step + 0.37) / 100;
            for (Element entry : List.of(
                    entries.floorEntry(value).getValue(),
                    entries.higherEntry(value).getValue())) {
                assertThat(entry.getAttribute("color") + " " + entry.getAttribute("opacity"))
                        .as("beside %s", value)
                        .isEqualTo(ramp.hex(ramp.classOf(value)) + " 1");
            }
        }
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

    @Test
    void aProbabilityHasNoClassBeyondOne() {
        Ramp wide = Ramp.shares(0.01, 0.78);
        assertThat(wide.label(wide.classes() - 1)).isEqualTo("0.95 and above");
        assertThat(Ramp.shares(0.01, 0.06).label(1))
                .isEqualTo(Ramp.spanning(0.01, 0.06).label(1));
    }
}
