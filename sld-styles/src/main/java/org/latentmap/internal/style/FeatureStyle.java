package org.latentmap.internal.style;

import java.util.List;
import java.util.stream.IntStream;

/** Points or polygons coloured by the class of one attribute. Features with no value are not drawn. */
public record FeatureStyle(String title, String attribute, Ramp ramp, boolean polygons) implements Style {
    private static final String UNBOUNDED = "1e300";

    @Override
    public FeatureStyle titled(String other) {
        return new FeatureStyle(other, attribute, ramp, polygons);
    }

    @Override
    public String sld(String layerName) {
        String[] rules = IntStream.range(0, ramp.classes()).mapToObj(this::rule).toArray(String[]::new);
        return Xml.sld(layerName, List.of(Xml.userStyle(layerName, title, rules)));
    }

    private String rule(int index) {
        String paint = """
                <Fill><CssParameter name="fill">%s</CssParameter></Fill>
                <Stroke>
                  <CssParameter name="stroke">#444444</CssParameter>
                  <CssParameter name="stroke-width">0.5</CssParameter>
                </Stroke>
                """.formatted(ramp.hex(index));
        String symbolizer = polygons
                ? "<PolygonSymbolizer>\n%s</PolygonSymbolizer>\n".formatted(paint.indent(2))
                : """
                <PointSymbolizer><Graphic><Mark>
                  <WellKnownName>circle</WellKnownName>
                %s</Mark><Size>8</Size></Graphic></PointSymbolizer>
                """.formatted(paint.indent(2));
        return """
                <Name>%1$s</Name>
                <Title>%1$s</Title>
                <ogc:Filter><ogc:And>
                  %2$s
                  %3$s
                </ogc:And></ogc:Filter>
                %4$s""".formatted(
                        ramp.label(index),
                        compare("GreaterThanOrEqualTo", from(index)),
                        compare("LessThan", to(index)),
                        symbolizer);
    }

    private String compare(String relation, String value) {
        return "<ogc:PropertyIs%1$s><ogc:PropertyName>%2$s</ogc:PropertyName><ogc:Literal>%3$s</ogc:Literal></ogc:PropertyIs%1$s>"
                .formatted(relation, Xml.escape(attribute), value);
    }

    private String from(int index) {
        return index == 0 ? "-" + UNBOUNDED : ramp.breaks().get(index - 1).toPlainString();
    }

    private String to(int index) {
        return index == ramp.breaks().size()
                ? UNBOUNDED
                : ramp.breaks().get(index).toPlainString();
    }

    @Override
    public String qml() {
        StringBuilder ranges = new StringBuilder();
        StringBuilder symbols = new StringBuilder();
        for (int index = 0; index < ramp.classes(); index++) {
            ranges.append("<range symbol=\"%d\" lower=\"%s\" upper=\"%s\" label=\"%s\" render=\"true\"/>\n"
                    .formatted(index, from(index), to(index), ramp.label(index)));
            symbols.append("""
                    <symbol type="%s" name="%d" alpha="1">
                      <layer class="%s" enabled="1">
                        <Option type="Map">
                          <Option type="QString" name="color" value="%s"/>
                          <Option type="QString" name="outline_color" value="#444444"/>
                          <Option type="QString" name="outline_width" value="0.15"/>
                        </Option>
                      </layer>
                    </symbol>
                    """.formatted(
                    polygons ? "fill" : "marker", index, polygons ? "SimpleFill" : "SimpleMarker", ramp.hex(index)));
        }
        return Xml.qml("""
                <renderer-v2 type="graduatedSymbol" attr="%s" graduatedMethod="GraduatedColor">
                  <ranges>
                %s  </ranges>
                  <symbols>
                %s  </symbols>
                </renderer-v2>
                """.formatted(
                        Xml.escape(attribute),
                        ranges.toString().indent(4),
                        symbols.toString().indent(4)));
    }
}
