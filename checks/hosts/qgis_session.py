"""Runs inside QGIS: installs the plugin's zip, and uses its dialog as an analyst would.

The environment names the zip (PLUGIN), the layer (SURVEY), the items (ITEMS) and a folder (FOLDER), which gets the
results, screenshots, and seen.json with what happened.
"""
import json
import os
import subprocess
import time
import traceback

import processing
import pyplugin_installer
from processing.core.ProcessingResults import resultsList
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface

FOLDER = os.environ["FOLDER"]


def wait(until, seconds=120):
    deadline = time.time() + seconds
    while not until() and time.time() < deadline:
        QgsApplication.processEvents()
        time.sleep(0.02)


def engines():
    return subprocess.run(["pgrep", "-P", str(os.getpid()), "java"], capture_output=True).stdout.split()


def dialog_for(**values):
    dialog = processing.createAlgorithmDialog("latentmap:map", values)
    dialog.resize(1000, 720)
    dialog.show()
    wait(lambda: False, 1)
    return dialog


def session(seen):
    iface.mainWindow().resize(1300, 800)
    pyplugin_installer.instance().installFromZipFile(os.environ["PLUGIN"])
    project = QgsProject.instance()
    layer = project.addMapLayer(QgsVectorLayer(os.environ["SURVEY"], "survey"))
    values = {"SURVEY": layer, "ITEMS": os.environ["ITEMS"].split(",")}

    dialog = dialog_for(**values, DRAWS=100000, OUT=FOLDER + "/cancelled")
    dialog.runButton().click()
    wait(engines)
    wait(lambda: False, 3)
    seen["engines while running"] = len(engines())
    dialog.cancelButton().click()
    wait(dialog.runButton().isEnabled)
    seen["engines after cancel"] = len(engines())
    dialog.close()

    dialog = dialog_for(**values, OUT=FOLDER + "/saída 1")
    dialog.grab().save(FOLDER + "/dialog.png")
    dialog.runButton().click()
    wait(lambda: len(project.mapLayers()) > 1 and dialog.runButton().isEnabled())
    dialog.close()
    group = project.layerTreeRoot().children()[0]
    seen["group"] = [group.name(), [[node.name(), node.isVisible()] for node in group.children()]]
    seen["reports"] = [result.filename for result in resultsList.getResults()]

    canvas = iface.mapCanvas()
    iface.messageBar().clearWidgets()
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    wait(lambda: False, 1)
    canvas.zoomToFullExtent()
    wait(lambda: False, 2)
    canvas.waitWhileRendering()
    iface.mainWindow().grab().save(FOLDER + "/window.png")
    project.layerTreeRoot().findLayer(layer.id()).setItemVisibilityChecked(False)
    wait(lambda: False, 1)
    canvas.waitWhileRendering()
    canvas.saveAsImage(FOLDER + "/canvas.png")
    seen["crs"] = canvas.mapSettings().destinationCrs().authid()


def main():
    seen = {}
    try:
        session(seen)
    except Exception:
        seen["error"] = traceback.format_exc()
    with open(FOLDER + "/seen.json", "w") as file:
        json.dump(seen, file)
    os._exit(0)


QTimer.singleShot(500, main)
