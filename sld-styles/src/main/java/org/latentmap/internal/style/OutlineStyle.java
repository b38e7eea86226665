package org.latentmap.internal.style;

import java.util.List;

/** Polygons as dark outlines, so that the raster beneath shows through. */
public record OutlineStyle(String title) implements Style {
    @Override
    public OutlineStyle titled(String other) {
        return new OutlineStyle(other);
    }

    @Override
    public String sld(String layerName) {
        return Xml.sld(layerName, List.of(Xml.userStyle(layerName, title, """
                <PolygonSymbolizer>
                  <Stroke>
                    <CssParameter name="stroke">#111111</CssParameter>
                    <CssParameter name="stroke-width">1.5</CssParameter>
                  </Stroke>
                </PolygonSymbolizer>
                """)));
    }

    @Override
    public String qml() {
        return Xml.qml("""
                <renderer-v2 type="singleSymbol">
                  <symbols>
                    <symbol type="fill" name="0" alpha="1">
                      <layer class="SimpleFill" enabled="1">
                        <Option type="Map">
                          <Option type="QString" name="style" value="no"/>
                          <Option type="QString" name="outline_color" value="17,17,17,255"/>
                          <Option type="QString" name="outline_width" value="0.4"/>
                          <Option type="QString" name="outline_width_unit" value="MM"/>
                        </Option>
                      </layer>
                    </symbol>
                  </symbols>
                </renderer-v2>
                """);
    }
}
