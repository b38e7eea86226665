package org.latentmap.internal.geotools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Base64;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Upload;
import org.latentmap.internal.run.BadInputException;

/**
 * Carries documents in and out of a process. In GeoServer they are its RawData, which has a MIME type; that interface is
 * found by name, as no public repository serves its jar. Elsewhere they are text, and a saved fit is base64.
 */
public final class Documents {
    private static final String RAW_DATA = "org.geoserver.wps.process.RawData";

    private final Class<?> type;

    private Documents(Class<?> type) {
        this.type = type;
    }

    public static Documents forHost(ClassLoader host) {
        try {
            return new Documents(Class.forName(RAW_DATA, false, host));
        } catch (ClassNotFoundException notInGeoServer) {
            return new Documents(String.class);
        }
    }

    /** For the embedded server, which streams them to disk as they are. */
    public static Documents unwrapped() {
        return new Documents(Product.Document.class);
    }

    /** What a document parameter is declared as. */
    public Class<?> type() {
        return type;
    }

    public Object wrap(Product.Document document, Output.Format format) {
        if (type.isInstance(document)) {
            return document;
        }
        if (type == String.class) {
            byte[] bytes = document.bytes();
            return format == Output.Format.FIT ? Base64.getEncoder().encodeToString(bytes) : new String(bytes, UTF_8);
        }
        InvocationHandler handler = (proxy, method, arguments) -> switch (method.getName()) {
            case "getMimeType" -> format.mimeType();
            case "getFileExtension" -> format.extension();
            case "getInputStream" -> new ByteArrayInputStream(document.bytes());
            case "equals" ->
                arguments[0] != null && System.identityHashCode(proxy) == System.identityHashCode(arguments[0]);
            case "hashCode" -> System.identityHashCode(proxy);
            case "toString" -> format.mimeType() + " document";
            default -> InvocationHandler.invokeDefault(proxy, method, arguments);
        };
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
    }

    /** Text is always the document itself, and never the name of a file. */
    public Upload unwrap(Input<?> input, Object value) {
        String name = "The " + input.name() + " input";
        if (value instanceof Upload upload) {
            return upload;
        }
        if (value instanceof byte[] bytes) {
            return Upload.of(name, bytes);
        }
        if (value instanceof String text) {
            byte[] bytes = text.getBytes(UTF_8);
            return input.kind() == Input.Kind.FIT
                    ? new Upload(name, () -> Base64.getMimeDecoder().wrap(new ByteArrayInputStream(bytes)))
                    : Upload.of(name, bytes);
        }
        if (!type.isInstance(value)) {
            throw new BadInputException(
                    name + " must be a document, not a " + value.getClass().getSimpleName() + ".");
        }
        return new Upload(name, () -> {
            try {
                return (InputStream) type.getMethod("getInputStream").invoke(value);
            } catch (ReflectiveOperationException e) {
                throw new IOException(e.getCause());
            }
        });
    }
}
