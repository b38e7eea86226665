# encoding: utf-8
"""Runs the installed add-on under Jython, with stand-ins that have only the gvSIG calls that docs/desktop.md lists.

Arguments: the folder that holds addons/, and a JSON file with the tool, its values and the layer. It prints what
happened as JSON.
"""
import io
import json
import os
import sys
import types

from java.awt import Window
from java.lang import ProcessHandle, System, Thread
from javax.swing import JList, JOptionPane, SwingUtilities

order = json.load(io.open(sys.argv[2], encoding="utf-8"))
seen = {"plugins": [], "layers": [], "messages": [], "progress": 0}
registered = {}


class Stub(object):
    """Each keyword is a method that returns its value."""

    def __init__(self, **answers):
        for name, answer in answers.items():
            setattr(self, name, lambda answer=answer: answer)


class Features(list):
    def getSize(self):
        return len(self)


def vector_layer(rows, selected, crs):
    features = Features()
    for row in rows:
        feature = Stub(getDefaultGeometry=Stub(convertToWKT=row["GEOMETRY"]))
        feature.get = row.get
        features.append(feature)
    attributes = [Stub(getName=name, getDataTypeName="Geometry" if name == "GEOMETRY" else "String")
                  for name in sorted(rows[0])]
    store = Stub(getFeatureSet=features, getFeatureSelection=Features(features[:selected]),
                 getDefaultFeatureType=Stub(getAttributeDescriptors=attributes))
    return Stub(getFeatureStore=store, getCRS=Stub(getAbrev=crs))


class Parameters(object):
    def __init__(self):
        self.values = {}

    def add(self, key, value):
        assert key not in self.values
        self.values[key] = order["values"].get(key, value)

    def addInputVectorLayer(self, key, label, shape, mandatory):
        self.values[key] = vector_layer(order["rows"], order["selected"], order["crs"]) if mandatory else None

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


class ToolboxProcess(object):
    def __init__(self):
        self.parameters = Parameters()
        self.defineCharacteristics()

    def getParameters(self):
        return self.parameters

    def selfregister(self, provider):
        registered[self.getCommandLineName()] = type(self)

    def next(self):
        seen["progress"] += 1

    def isCanceled(self):
        return seen["progress"] >= order.get("cancel_at", 999)

    def ignore(self, *arguments):
        pass

    setName = setGroup = setUserCanDefineAnalysisExtent = updateToolbox = setRangeOfValues = setProgressText = ignore


class Recorder(object):
    """Notes the calls that it allows."""
    allowed = []

    def __init__(self, *arguments):
        self.calls = {}

    def __getattr__(self, name):
        if name not in self.allowed:
            raise AttributeError(name)
        return lambda *arguments: self.calls.__setitem__(name, arguments) or self


class Legend(Recorder):
    allowed = ["setShapeType", "getSymbolManager", "createSymbol", "setHasFill", "setDefaultSymbol", "setStartColor",
               "setEndColor", "setIntervalType", "calculateIntervals", "setIntervals"]


class Loaded(Recorder):
    allowed = ["setName", "setVisible", "setLegend", "getFeatureStore"]


def load(path, CRS=None):
    seen["layers"].append((path, Loaded()))
    return seen["layers"][-1][1]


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


def inside(component, kind):
    found = [component] if isinstance(component, kind) else []
    return found + [each for child in component.getComponents() for each in inside(child, kind)]


def pick_like_a_user():
    while not [window for window in Window.getWindows() if window.isShowing()]:
        Thread.sleep(100)
    window = [window for window in Window.getWindows() if window.isShowing()][0]
    choices = inside(window, JList)[0]
    rows = [row for row in range(choices.getModel().getSize()) if choices.getModel().getElementAt(row) in order["pick"]]
    SwingUtilities.invokeAndWait(lambda: choices.setSelectedIndices(rows))
    Thread.sleep(order.get("pause", 0))
    SwingUtilities.invokeLater(lambda: inside(window, JOptionPane)[0].setValue(JOptionPane.OK_OPTION))


def main():
    module("gvsig", getResource=lambda beside, name: os.path.join(os.path.dirname(beside), name), loadRasterFile=load,
           loadShapeFile=load, currentView=lambda: Stub(getProjection=Stub(getAbrev=order["crs"])))
    module("gvsig.uselib", use_plugin=seen["plugins"].append)
    module("gvsig.geom", POINT=1, POLYGON=19)
    module("gvsig.commonsdialog", msgbox=lambda message, title: seen["messages"].append(message))
    module("gvsig.libs.toolbox", ToolboxProcess=ToolboxProcess, SHAPE_TYPE_POINT=0, SHAPE_TYPE_POLYGON=2)
    module("org.gvsig.symbology.fmap.mapcontext.rendering.legend.impl", SingleSymbolLegend=Legend,
           VectorialIntervalLegend=Legend)
    sys.path.insert(0, sys.argv[1])
    from addons.latentmap import autorun
    autorun.main()
    if "pick" in order:
        Thread(pick_like_a_user).start()
    seen["done"] = registered[order["tool"]]().processAlgorithm()
    seen["tools"] = sorted(registered)
    seen["children"] = ProcessHandle.current().children().toArray().tolist() != []
    seen["layers"] = [{"path": path, "name": layer.calls["setName"][0], "shown": layer.calls["setVisible"][0],
                       "legend": "setLegend" in layer.calls} for path, layer in seen["layers"]]
    print(json.dumps(seen))
    sys.stdout.flush()
    System.exit(0)


main()
