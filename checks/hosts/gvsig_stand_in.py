# encoding: utf-8
"""gvSIG's scripting modules, under Jython. They have only the calls that docs/development.md lists.

Where gvSIG's behaviour is known and the add-on could get it wrong, they behave in the same way, and a comment says how.
"""
import os
import sys
import types

from java.io import File
from java.lang import Object, UnsupportedOperationException
from java.nio.file import Files

import gvsig_legends


class Stub(object):
    """Each keyword is a method that returns its value."""

    def __init__(self, **answers):
        for name, answer in answers.items():
            setattr(self, name, lambda answer=answer: answer)


class Desktop(object):
    """What the session sets, and what it reads afterwards."""
    tools = {}
    plugins = []
    views = []
    view = None
    version = "2.6"
    order = {}
    messages = []
    progress = 0
    loaded = []
    open_sets = []


class FeatureSet(list):
    def getSize(self):
        return len(self)

    def dispose(self):
        Desktop.open_sets.remove(self)


def input_layer(rows, crs, selected=0):
    features = []
    for row in rows:
        feature = Stub(getDefaultGeometry=Stub(convertToWKT=row["GEOMETRY"]))
        feature.get = row.get
        features.append(feature)

    def open_set():
        Desktop.open_sets.append(FeatureSet(features))
        return Desktop.open_sets[-1]

    attributes = [Stub(getName=name, getDataTypeName="Geometry" if name == "GEOMETRY" else "String")
                  for name in sorted(rows[0])]
    store = Stub(getFeatureSelection=FeatureSet(features[:selected]),
                 getDefaultFeatureType=Stub(getAttributeDescriptors=attributes))
    store.getFeatureSet = open_set
    return Stub(getFeatureStore=store, getCRS=Stub(getAbrev=crs))


class Parameters(object):
    def __init__(self):
        self.values = {}

    def add(self, key, value):
        assert key not in self.values
        self.values[key] = value

    def addInputVectorLayer(self, key, label, shape, mandatory):
        self.add(key, None)

    def addString(self, key, label):
        self.add(key, "")

    def addBoolean(self, key, label, default):
        self.add(key, default)

    def addSelection(self, key, label, choices):
        self.add(key, choices[0])

    def addFilepath(self, key, label, folder, opens, voxels, extensions):
        self.add(key, None)

    def getParameterValueAsString(self, key):
        return self.values[key]

    getParameterValueAsBoolean = getParameterValueAsVectorLayer = getParameterValueAsString


class ToolboxProcess(Object):
    """It extends a Java class, as gvSIG's does."""

    def __init__(self):
        self.parameters = Parameters()

    def getParameters(self):
        return self.parameters

    def selfregister(self, provider):
        self.defineCharacteristics()
        Desktop.tools[self.getCommandLineName()] = self

    def getNewInstance(self):
        """The toolbox runs a copy, which Java makes by reflection and gives the registered tool's parameters."""
        copy = self.getClass().newInstance()
        copy.parameters.values = dict(self.parameters.values)
        return copy

    def next(self):
        Desktop.progress += 1

    def isCanceled(self):
        return Desktop.progress >= Desktop.order.get("cancel_at", 999)

    def ignore(self, *arguments):
        pass

    setName = setGroup = setUserCanDefineAnalysisExtent = updateToolbox = setRangeOfValues = setProgressText = ignore


def identity(path):
    """It changes when another file takes the path."""
    return Files.getAttribute(File(path).toPath(), "fileKey").toString(), File(path).lastModified()


class Layer(object):
    """It holds its file open until it is disposed of, and goes on showing that file if another takes its name."""

    def __init__(self, path, crs, parent):
        self.path, self.crs, self.parent = path, crs, parent
        self.opened, self.disposed, self.editing = identity(path), False, False
        self.name, self.shown, self.legend, self.properties = None, True, None, {}

    def setName(self, name):
        self.name = name

    def setVisible(self, shown):
        self.shown = shown

    def setProperty(self, key, value):
        self.properties[key] = value

    def getProperty(self, key):
        return self.properties.get(key)

    def getParentLayer(self):
        return self.parent

    def isEditing(self):
        return self.editing

    def dispose(self):
        self.disposed = not self.is_stale()

    def is_stale(self):
        return not self.disposed and not (File(self.path).exists() and identity(self.path) == self.opened)


class VectorLayer(Layer):
    def getFeatureStore(self):
        kind = Stub()
        kind.getAttributeDescriptor = lambda name: Stub(getType=gvsig_legends.DOUBLE)
        return Stub(getDefaultFeatureType=kind)

    def setLegend(self, legend):
        self.legend = legend.describe()


class RasterLayer(Layer):
    def setLegend(self, legend):
        if Desktop.version != "2.6":
            raise UnsupportedOperationException("This layer is of the older raster library.")
        self.legend = legend.describe()


class Group(object):
    def __init__(self):
        self.children = []

    def getLayersCount(self):
        return len(self.children)

    def getLayer(self, index):
        return self.children[index]

    def removeLayer(self, layer):
        if Desktop.order.get("stuck"):
            raise UnsupportedOperationException("The layer cannot be removed.")
        self.children.remove(layer)


def new_view(crs):
    Desktop.view = Stub(getProjection=Stub(getAbrev=crs), getMapContext=Stub(getLayers=Group()))
    Desktop.views.append(Desktop.view)


def loader(kind):
    # A layer has the CRS that it is given, whatever its file says.
    def load(path, CRS="CRS:84"):
        root = Desktop.view.getMapContext().getLayers()
        root.children.append(kind(path, CRS, root))
        Desktop.loaded.append(root.children[-1])
        return root.children[-1]

    return load


def module(name, **members):
    parts = name.split(".")
    if not isinstance(sys.modules.get(parts[0]), types.ModuleType):
        # Jython's own package "org" takes no new members.
        sys.modules.pop(parts[0], None)
    for end in range(1, len(parts) + 1):
        made = sys.modules.setdefault(".".join(parts[:end]), types.ModuleType(str(".".join(parts[:end]))))
        if end > 1:
            setattr(sys.modules[".".join(parts[:end - 1])], parts[end - 1], made)
    made.__dict__.update(members)


def install(version):
    """Version "2.6" has every call, and "older" has no raster legends or intervals of one's own.

    In "mixed", those calls exist, but a raster layer refuses the legend.
    """
    Desktop.version = version
    module("gvsig", getResource=lambda beside, name: os.path.join(os.path.dirname(beside), name),
           loadRasterFile=loader(RasterLayer), loadShapeFile=loader(VectorLayer), currentView=lambda: Desktop.view,
           currentProject=lambda: Stub(getViews=Desktop.views))
    module("gvsig.uselib", use_plugin=Desktop.plugins.append)
    module("gvsig.geom", POINT=1, POLYGON=19)
    module("gvsig.commonsdialog", msgbox=lambda message, title: Desktop.messages.append(message))
    module("gvsig.libs.toolbox", ToolboxProcess=ToolboxProcess, SHAPE_TYPE_POINT=0, SHAPE_TYPE_POLYGON=2)
    intervals = gvsig_legends.ComputedIntervalLegend if version == "older" else gvsig_legends.IntervalLegend
    module("org.gvsig.symbology.fmap.mapcontext.rendering.legend.impl",
           SingleSymbolLegend=gvsig_legends.SingleSymbolLegend, VectorialIntervalLegend=intervals)
    if version != "older":
        module("org.gvsig.raster.lib.legend.api",
               RasterLegendLocator=Stub(getRasterLegendManager=gvsig_legends.RasterLegendManager()))
        module("org.gvsig.raster.lib.legend.api.colorinterpretation",
               ColorInterpretation=gvsig_legends.ColorInterpretation)
