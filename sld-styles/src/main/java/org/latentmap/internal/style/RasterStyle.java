package org.latentmap.internal.style;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A classed ramp on a raster's first band. Cells at {@code nodata}, which lies far below all values, are clear. */
public record RasterStyle(String title, Ramp ramp, int nodata) implements Style {
    private static final BigDecimal HAIR = new BigDecimal("0.00001");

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
        entries.append(entry(0, BigDecimal.valueOf(nodata), " opacity=\"0\""));
        for (int index = 0; index < ramp.classes(); index++) {
            BigDecimal from =
                    index == 0 ? BigDecimal.valueOf(nodata + 1L) : ramp.breaks().get(index - 1);
            BigDecimal to = index == ramp.breaks().size()
                    ? BigDecimal.valueOf(-nodata)
                    : ramp.breaks().get(index).subtract(HAIR);
            entries.append(entry(index, from, " opacity=\"1\" label=\"" + ramp.label(index) + "\""));
            entries.append(entry(index, to, " opacity=\"1\""));
        }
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

    private String entry(int index, BigDecimal quantity, String attributes) {
        return "<ColorMapEntry color=\"%s\" quantity=\"%s\"%s/>\n"
                .formatted(ramp.hex(index), quantity.toPlainString(), attributes);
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
