package org.latentmap.internal.style;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A classed ramp on a raster's first band. Cells at {@code nodata}, which is negative, are clear. */
public record RasterStyle(String title, Ramp ramp, int nodata) implements Style {
    /** A class's last entry lies this share of the narrowest class below the next class's first. */
    private static final BigDecimal CLASS_GAP = new BigDecimal("0.0001");

    /** The open classes at either end reach this many times as far from zero as any break, or else as far as nodata. */
    private static final BigDecimal OUTER_CLASS_REACH = BigDecimal.valueOf(1000);

    /** Values this close to nodata are clear too. It is ten steps of a float at -9999. */
    private static final BigDecimal NODATA_MARGIN = new BigDecimal("0.01");

    /** A ColorMapEntry in the colour of the class with this index. */
    private record Entry(int index, boolean opaque) {}

    @Override
    public RasterStyle titled(String other) {
        return new RasterStyle(other, ramp, nodata);
    }

    @Override
    public String sld(String layerName) {
        return Xml.sld(layerName, List.of(Xml.userStyle(layerName, title, symbolizer(1))));
    }

    /** One document for a raster of several bands, with a user style for each band in turn. */
    public static String sld(String layerName, List<RasterStyle> bands) {
        List<String> styles = new ArrayList<>();
        for (RasterStyle style : bands) {
            int band = styles.size() + 1;
            styles.add(Xml.userStyle(layerName + "_" + band, style.title, style.symbolizer(band)));
        }
        return Xml.sld(layerName, styles);
    }

    /**
     * Plain SLD 1.0.0 cannot ask for classes: GeoServer blends between entries, and MapServer holds each entry's colour
     * up to the next. With an entry at both ends of every class, the two draw the same.
     */
    private String symbolizer(int band) {
        StringBuilder entries = new StringBuilder();
        Set<Integer> labelled = new HashSet<>();
        entries()
                .forEach((quantity, entry) ->
                        entries.append("<ColorMapEntry color=\"%s\" quantity=\"%s\" opacity=\"%d\"%s/>\n"
                                .formatted(
                                        ramp.hex(entry.index()),
                                        quantity.stripTrailingZeros().toPlainString(),
                                        entry.opaque() ? 1 : 0,
                                        entry.opaque() && labelled.add(entry.index())
                                                ? " label=\"" + ramp.label(entry.index()) + "\""
                                                : "")));
        return """
                <RasterSymbolizer>
                  <Opacity>1</Opacity>
                  <ChannelSelection>
                    <GrayChannel>
                      <SourceChannelName>%d</SourceChannelName>
                    </GrayChannel>
                  </ChannelSelection>
                  <ColorMap>
                %s  </ColorMap>
                </RasterSymbolizer>
                """.formatted(band, entries.toString().indent(4));
    }

    /** By quantity, which servers need in increasing order. Nodata is a clear notch in whichever class it falls. */
    private NavigableMap<BigDecimal, Entry> entries() {
        List<BigDecimal> breaks = ramp.breaks();
        BigDecimal nodataValue = BigDecimal.valueOf(nodata);
        BigDecimal far = breaks.stream()
                .map(edge -> edge.abs().multiply(OUTER_CLASS_REACH))
                .reduce(nodataValue.abs(), BigDecimal::max);
        BigDecimal gap = IntStream.range(1, breaks.size())
                .mapToObj(index -> breaks.get(index).subtract(breaks.get(index - 1)))
                .min(Comparator.naturalOrder())
                .orElse(BigDecimal.ONE)
                .multiply(CLASS_GAP);
        NavigableMap<BigDecimal, Entry> entries = new TreeMap<>();
        for (int index = 0; index < ramp.classes(); index++) {
            entries.put(index == 0 ? far.negate() : breaks.get(index - 1), new Entry(index, true));
            entries.put(index == breaks.size() ? far : breaks.get(index).subtract(gap), new Entry(index, true));
        }
        BigDecimal below = nodataValue.subtract(NODATA_MARGIN);
        BigDecimal above = nodataValue.add(NODATA_MARGIN);
        entries.subMap(below, true, above, true).clear();
        if (entries.lowerKey(below) != null) {
            entries.put(below, new Entry(ramp.classOf(below.doubleValue()), true));
        }
        entries.put(nodataValue, new Entry(ramp.classOf(nodata), false));
        entries.put(above, new Entry(ramp.classOf(above.doubleValue()), true));
        return entries;
    }

    @Override
    public String qml() {
        StringBuilder items = new StringBuilder();
        for (int index = 0; index < ramp.classes(); index++) {
            String upTo = index == ramp.breaks().size()
                    ? "inf"
                    : ramp.breaks().get(index).toPlainString();
            items.append("<item value=\"%s\" color=\"%s\" alpha=\"255\" label=\"%s\"/>\n"
                    .formatted(upTo, ramp.hex(index), ramp.label(index)));
        }
        return Xml.qml("""
                <pipe>
                  <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1"
                      classificationMin="%s" classificationMax="%s">
                    <rastershader>
                      <colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0">
                %s      </colorrampshader>
                    </rastershader>
                  </rasterrenderer>
                </pipe>
                """.formatted(
                        ramp.breaks().get(0).toPlainString(),
                        ramp.breaks().get(ramp.breaks().size() - 1).toPlainString(),
                        items.toString().indent(8)));
    }

    /** One pixel per value; {@code rows} gives each row from the top. */
    public BufferedImage paint(int width, int height, IntFunction<float[]> rows) {
        int clear = ramp.classes();
        int[] palette = IntStream.rangeClosed(0, clear)
                .map(index -> index == clear ? 0 : 0xff000000 | ramp.colours().get(index))
                .toArray();
        IndexColorModel colours = new IndexColorModel(8, palette.length, palette, 0, true, clear, DataBuffer.TYPE_BYTE);
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, colours);
        for (int y = 0; y < height; y++) {
            float[] values = rows.apply(y);
            for (int x = 0; x < width; x++) {
                image.getRaster().setSample(x, y, 0, values[x] == nodata ? clear : ramp.classOf(values[x]));
            }
        }
        return image;
    }
}
