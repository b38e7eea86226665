# encoding: utf-8
"""Layers out of gvSIG to the engine, and its results back into the view."""
import json

import gvsig
from gvsig import geom
from jarray import array
from java.awt import Color
from java.io import File
from java.lang import Object, String, Throwable
from java.nio.file import Files
from javax.swing import JList, JOptionPane, JScrollPane, SwingUtilities
from org.gvsig.symbology.fmap.mapcontext.rendering.legend.impl import SingleSymbolLegend, VectorialIntervalLegend

CLASSES = 7
EQUAL_INTERVALS = 0


def read_json(path):
    # type: (str) -> object
    return json.loads(u"%s" % String(Files.readAllBytes(File(path).toPath()), "UTF-8").toString())


def fields(layer):
    # type: (object) -> list
    attributes = layer.getFeatureStore().getDefaultFeatureType().getAttributeDescriptors()
    return [attribute.getName() for attribute in attributes if attribute.getDataTypeName().lower() != "geometry"]


def pick_fields(layer):
    # type: (object) -> list
    picked = []

    def ask():
        # type: () -> None
        choices = JList(fields(layer))
        choices.setVisibleRowCount(15)
        content = ["Hold Ctrl or Shift to pick the fields of answers.", JScrollPane(choices)]
        if JOptionPane.showConfirmDialog(None, array(content, Object), "latentmap", JOptionPane.OK_CANCEL_OPTION,
                                         JOptionPane.PLAIN_MESSAGE) == JOptionPane.OK_OPTION:
            picked.extend(choices.getSelectedValuesList())

    if SwingUtilities.isEventDispatchThread():
        ask()
    else:
        SwingUtilities.invokeAndWait(ask)
    return picked


def export(layer, target):
    # type: (object, File) -> str
    """Writes the selected features, or all if none is, as CSV with a column of WKT. Returns a line on what it took."""
    store = layer.getFeatureStore()
    selected = store.getFeatureSelection().getSize()
    names = fields(layer)
    code = layer.getCRS().getAbrev() if layer.getCRS() else ""
    prefix = "SRID=%s;" % code[5:] if code.startswith("EPSG:") else ""
    writer = Files.newBufferedWriter(target.toPath())
    try:
        writer.write(csv_line(["wkt"] + names))
        for feature in store.getFeatureSelection() if selected else store.getFeatureSet():
            shape = feature.getDefaultGeometry()
            wkt = None if shape is None else prefix + shape.convertToWKT()
            writer.write(csv_line([wkt] + [feature.get(name) for name in names]))
    finally:
        writer.close()
    return u"Only the %d selected features were used." % selected if selected else u""


def csv_line(values):
    # type: (list) -> str
    texts = [u"" if value is None else repr(value) if isinstance(value, float) else u"%s" % value for value in values]
    return u",".join(u'"%s"' % text.replace('"', '""') for text in texts) + u"\n"


def load(folder, crs):
    # type: (File, str) -> list
    """Adds the portable layers to the view, the main ones on top and switched on. Returns warnings."""
    entries = read_json(File(folder, "layers.json").getPath())
    warnings = []
    for entry in reversed(sorted(entries, key=lambda each: (each["look"] == "picture", not each["main"]))):
        path = File(folder, entry["file"]).getPath()
        if entry["look"] == "picture":
            layer = gvsig.loadRasterFile(path)
        elif entry["features"] > 0:
            layer = gvsig.loadShapeFile(path, CRS=crs)
            try:
                layer.setLegend(legend(entry, layer))
            except (Exception, Throwable) as error:
                warnings.append(u"%s has gvSIG's default colours (%s). Its .sld has ours." % (entry["file"], error))
        else:
            continue
        layer.setName(entry["title"])
        layer.setVisible(entry["main"])
    return warnings


def legend(entry, layer):
    # type: (dict, object) -> object
    if entry["look"] == "outline":
        single = SingleSymbolLegend()
        single.setShapeType(geom.POLYGON)
        symbol = single.getSymbolManager().createSymbol(geom.POLYGON)
        symbol.setHasFill(False)
        single.setDefaultSymbol(symbol)
        return single
    shape = geom.POLYGON if entry["look"] == "polygons" else geom.POINT
    classed = VectorialIntervalLegend(shape)
    classed.setStartColor(Color.decode(entry["low"]))
    classed.setEndColor(Color.decode(entry["high"]))
    classed.setIntervalType(EQUAL_INTERVALS)
    classed.setIntervals(classed.calculateIntervals(layer.getFeatureStore(), entry["field"], CLASSES, shape))
    return classed
