package org.latentmap.internal.xml;

import static java.util.Objects.requireNonNullElse;

import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.run.BadInputException;

/** Reads untrusted XML piece by piece: no DTD, so no entities, and bounded in depth and memory. */
public final class XmlInput {
    public static final int MOST_DEPTH = 64;

    /** The parser holds a whole tag or comment in memory. Text comes in pieces. */
    private static final int LONGEST_TOKEN = 1 << 20;

    /** Says which elements' content goes to a file. */
    public interface Spool {
        Spool NONE = element -> null;

        @Nullable
        Path fileFor(String element) throws IOException;
    }

    private final XMLStreamReader reader;
    private final String name;
    private long sinceLastEvent;
    private long budget;

    public XmlInput(InputStream in, String name) throws IOException {
        this.name = name;
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty("jdk.xml.maxElementDepth", MOST_DEPTH);
        factory.setProperty("jdk.xml.cdataChunkSize", 1 << 14);
        try {
            reader = factory.createXMLStreamReader(new Counted(in, count -> {
                sinceLastEvent += count;
                if (sinceLastEvent > LONGEST_TOKEN) {
                    throw new BadInputException(name + " has a tag or a comment of more than 1 MB. Shorten it.");
                }
            }));
        } catch (XMLStreamException e) {
            throw malformed(e);
        }
    }

    /** Moves to the next start tag, and gives its local name; empty at the end. */
    public Optional<String> nextElement() throws IOException {
        try {
            while (reader.hasNext()) {
                if (next() == XMLStreamConstants.START_ELEMENT) {
                    return Optional.of(reader.getLocalName());
                }
            }
            return Optional.empty();
        } catch (XMLStreamException e) {
            throw malformed(e);
        }
    }

    /** Reads the current element whole, if it takes no more than so many characters. */
    public XmlNode element(long mostCharacters, Spool spool) throws IOException {
        budget = mostCharacters;
        try {
            return read(spool);
        } catch (XMLStreamException e) {
            throw malformed(e);
        }
    }

    private XmlNode read(Spool spool) throws XMLStreamException, IOException {
        String element = reader.getLocalName();
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
            spend(32 + reader.getAttributeValue(i).length());
        }
        spend(100);
        Path file = spool.fileFor(element);
        if (file != null) {
            copyContent(file);
            return new XmlNode(element, attributes, "", List.of(), file);
        }
        StringBuilder text = new StringBuilder();
        List<XmlNode> children = new ArrayList<>();
        for (int event = next(); event != XMLStreamConstants.END_ELEMENT; event = next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                children.add(read(spool));
            } else if (isText(event)) {
                spend(reader.getTextLength());
                text.append(reader.getText());
            }
        }
        return new XmlNode(element, attributes, text.toString().strip(), children, null);
    }

    /** Text is written as it is and elements as XML, in UTF-8 and without the space before them. */
    private void copyContent(Path file) throws XMLStreamException, IOException {
        XMLOutputFactory factory = XMLOutputFactory.newDefaultFactory();
        factory.setProperty(XMLOutputFactory.IS_REPAIRING_NAMESPACES, true);
        try (Writer out = Files.newBufferedWriter(file)) {
            XMLStreamWriter xml = factory.createXMLStreamWriter(out);
            boolean started = false;
            int depth = 0;
            for (int event = next(); depth > 0 || event != XMLStreamConstants.END_ELEMENT; event = next()) {
                if (event == XMLStreamConstants.START_ELEMENT) {
                    depth++;
                    copyStartTag(xml);
                } else if (event == XMLStreamConstants.END_ELEMENT) {
                    depth--;
                    xml.writeEndElement();
                } else if (isText(event) && depth > 0) {
                    xml.writeCharacters(reader.getText());
                } else if (isText(event)) {
                    String text = started ? reader.getText() : reader.getText().stripLeading();
                    started |= !text.isEmpty();
                    out.write(text);
                }
            }
            xml.flush();
        }
    }

    private void copyStartTag(XMLStreamWriter xml) throws XMLStreamException {
        xml.writeStartElement(
                requireNonNullElse(reader.getPrefix(), ""),
                reader.getLocalName(),
                requireNonNullElse(reader.getNamespaceURI(), ""));
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            if (reader.getAttributeName(i).getNamespaceURI().isEmpty()) {
                xml.writeAttribute(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
            }
        }
    }

    private static boolean isText(int event) {
        return event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA;
    }

    private int next() throws XMLStreamException {
        int event = reader.next();
        sinceLastEvent = 0;
        if (event == XMLStreamConstants.DTD) {
            throw new BadInputException(name + " has a DOCTYPE, which is not allowed. Remove it.");
        }
        return event;
    }

    private void spend(long characters) {
        budget -= characters;
        if (budget < 0) {
            throw new BadInputException(name + " has too many elements or too long a text. Shorten it.");
        }
    }

    private BadInputException malformed(XMLStreamException e) throws IOException {
        if (e.getNestedException() instanceof IOException failure && !(failure instanceof CharConversionException)) {
            throw failure;
        }
        String reason = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
        return new BadInputException(
                name + " is not well-formed XML"
                        + (e.getLocation() == null
                                ? ""
                                : " at line " + e.getLocation().getLineNumber()) + ", or is nested more than "
                        + MOST_DEPTH + " deep: " + reason,
                e);
    }
}
