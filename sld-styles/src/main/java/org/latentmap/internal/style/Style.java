package org.latentmap.internal.style;

/** How a layer is drawn, in the formats that GIS programs read. */
public interface Style {
    String title();

    /** The same style under another title. */
    Style titled(String other);

    /** SLD 1.0.0 with no vendor extension, for GeoServer, MapServer and others. */
    String sld(String layerName);

    /** For QGIS, which applies a .qml that has its layer's file name. */
    String qml();
}
