"""What a run wrote, as the algorithm's outputs and as a styled group of layers."""
import json
from pathlib import Path
from typing import Dict, List, Optional, Set

from qgis import core
from qgis.core import (QgsLayerTreeGroup, QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback,
                       QgsProcessingLayerPostProcessorInterface, QgsProcessingOutputDefinition, QgsProject)
from qgis.PyQt.QtCore import QTimer

from . import main_thread
from .open_layers import canonical, file_of
from .parameters import Entry, key

OUTPUT_TYPES = {
    "raster": core.QgsProcessingOutputRasterLayer,
    "features": core.QgsProcessingOutputVectorLayer,
    "html": core.QgsProcessingOutputHtml,
    "fit": core.QgsProcessingOutputFile,
    "json": core.QgsProcessingOutputFile,
    "csv": core.QgsProcessingOutputFile,
}
GROUP_PREFIX = "latentmap: "
# A layer's place in its group. It is saved with the project, and so also marks the layers that an earlier run added.
RANK = "latentmap/rank"


def define(operation: Entry) -> List[QgsProcessingOutputDefinition]:
    return [OUTPUT_TYPES[output["format"]](key(output), output["title"])
            for output in operation["outputs"] if output["format"] in OUTPUT_TYPES]


def layers_in(folder: Path) -> List[Entry]:
    """The main ones first, and vectors above rasters."""
    layers: List[Entry] = json.loads((folder / "run.json").read_text(encoding="utf-8"))["layers"]
    return sorted(layers, key=lambda layer: (layer["file"].endswith(".tif"), not layer["main"]))


def outputs(operation: Entry, folder: Path) -> Dict[str, str]:
    """A raster output is that of the first factor."""
    files = [layer["file"] for layer in layers_in(folder)]
    found = {}
    for output in operation["outputs"]:
        name = output["name"]
        candidates = [file for file in files if file.endswith(f"_{name}.tif") or Path(file).stem == name]
        if output["format"] not in ("raster", "features"):
            candidates = [f"{name}.{output['extension']}"]
        if output["format"] in OUTPUT_TYPES and candidates and (folder / candidates[0]).exists():
            found[key(output)] = str(folder / candidates[0])
    return found


class Group:
    """One run's group in the layer tree, made when its first layer arrives."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.node: Optional[QgsLayerTreeGroup] = None

    def take(self, project: QgsProject, layer: QgsMapLayer, rank: int, shown: bool) -> None:
        root = project.layerTreeRoot()
        loose = root.findLayer(layer.id())
        if loose is None:
            return
        if self.node is None:
            self.node = root.insertGroup(0, self.name)
        node = loose.clone()
        node.setCustomProperty(RANK, rank)
        node.setItemVisibilityChecked(shown)
        node.setExpanded(shown)
        # QGIS may have put the loose node in this very group, so not every child has a rank.
        above = [place + 1 for place, other in enumerate(self.node.children())
                 if int(other.customProperty(RANK, rank)) < rank]
        self.node.insertChildNode(max(above, default=0), node)
        earlier = loose.parent()
        earlier.removeChildNode(loose)
        if earlier.name().startswith(GROUP_PREFIX) and not earlier.children():
            earlier.parent().removeChildNode(earlier)


class Placement(QgsProcessingLayerPostProcessorInterface):
    """Styles a layer once QGIS has loaded it, and moves it into its run's group."""
    # QGIS takes these over, but does not keep their Python side alive.
    waiting: List["Placement"] = []

    def __init__(self, group: Group, entry: Entry, path: Path, rank: int) -> None:
        super().__init__()
        self.group, self.entry, self.path, self.rank = group, entry, path, rank
        Placement.waiting.append(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> None:
        apply_title_and_style(layer, self.entry, self.path)
        project, group, rank, shown = context.project(), self.group, self.rank, self.entry["main"]
        if project.layerTreeRoot().findLayer(layer.id()):
            group.take(project, layer, rank, shown)
        else:
            # Some versions of QGIS put the layer in the tree only after this call.
            QTimer.singleShot(0, lambda: group.take(project, layer, rank, shown))


def apply_title_and_style(layer: QgsMapLayer, entry: Entry, path: Path) -> None:
    layer.setName(entry["title"])
    layer.loadNamedStyle(str(path.with_suffix(".qml")))
    layer.triggerRepaint()


def show(folder: Path, subject: str, reopened: List[str], context: QgsProcessingContext) -> None:
    """Has QGIS load the run's layers, apart from those that an earlier run added, which are among the reopened ids."""
    project = context.project()
    if project is None:
        return
    group = Group(GROUP_PREFIX + subject)
    reused = main_thread.call(lambda: reuse_earlier_layers(project, reopened, folder, group)) if reopened else None
    for rank, entry in enumerate(layers_in(folder)):
        if rank not in (reused or set()):
            path = folder / entry["file"]
            details = QgsProcessingContext.LayerDetails(entry["title"], project, "")
            details.setPostProcessor(Placement(group, entry, path, rank))
            context.addLayerToLoadOnCompletion(str(path), details)


def reuse_earlier_layers(project: QgsProject, layer_ids: List[str], folder: Path, group: Group) -> Set[int]:
    """Gives an earlier run's layers this run's titles and class breaks, and returns their ranks.

    They move to this run's group, unless the user has put them elsewhere. What stays behind is the earlier run's alone.
    """
    entries = layers_in(folder)
    ranks = {canonical(str(folder / entry["file"])): rank for rank, entry in enumerate(entries)}
    taken = set()
    for layer_id in layer_ids:
        node = project.layerTreeRoot().findLayer(layer_id)
        if node is None or RANK not in node.customProperties() or file_of(node.layer()) not in ranks:
            continue
        layer = node.layer()
        rank = ranks[file_of(layer)]
        apply_title_and_style(layer, entries[rank], folder / entries[rank]["file"])
        taken.add(rank)
        if node.parent().name().startswith(GROUP_PREFIX):
            group.take(project, layer, rank, node.itemVisibilityChecked())
    return taken
