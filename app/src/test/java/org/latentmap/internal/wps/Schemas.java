package org.latentmap.internal.wps;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.ByteArrayInputStream;
import java.net.URL;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;

/** The OGC's schemas, from the class path. */
final class Schemas {
    static final Schema WPS = load("/ogc/wps/1.0.0/wpsAll.xsd");

    private Schemas() {}

    static Schema load(String name) {
        try {
            DOMImplementationLS dom = (DOMImplementationLS)
                    DocumentBuilderFactory.newInstance().newDocumentBuilder().getDOMImplementation();
            SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
            factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "jar,file");
            factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
                URL bundled = systemId.startsWith("http")
                        ? Schemas.class.getResource(systemId.replace("http://schemas.opengis.net/", "/ogc/")
                                .replace("http://www.w3.org/", "/w3c/"))
                        : null;
                LSInput input = dom.createLSInput();
                input.setSystemId(String.valueOf(bundled));
                return bundled == null ? null : input;
            });
            return factory.newSchema(Schemas.class.getResource(name));
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    static void validate(Schema schema, byte[] xml) {
        assertThatCode(() -> schema.newValidator().validate(new StreamSource(new ByteArrayInputStream(xml))))
                .doesNotThrowAnyException();
    }
}
