<?xml version="1.0" encoding="UTF-8"?>
<!-- For GeoServer and for latentmap serve: a finer map from a saved fit. Put the address of an earlier job's fit in href. -->
<wps:Execute service="WPS" version="1.0.0" xmlns:wps="http://www.opengis.net/wps/1.0.0"
    xmlns:ows="http://www.opengis.net/ows/1.1" xmlns:xlink="http://www.w3.org/1999/xlink">
  <ows:Identifier>latent:Predict</ows:Identifier>
  <wps:DataInputs>
    <wps:Input>
      <ows:Identifier>fit</ows:Identifier>
      <wps:Reference mimeType="application/vnd.latentmap.fit+zip" xlink:href="https://example.org/fit.lmfit"/>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>cell</ows:Identifier>
      <wps:Data><wps:LiteralData>25</wps:LiteralData></wps:Data>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>threshold</ows:Identifier>
      <wps:Data><wps:LiteralData>0.5</wps:LiteralData></wps:Data>
    </wps:Input>
  </wps:DataInputs>
  <wps:ResponseForm>
    <wps:RawDataOutput mimeType="image/tiff"><ows:Identifier>exceedance</ows:Identifier></wps:RawDataOutput>
  </wps:ResponseForm>
</wps:Execute>
