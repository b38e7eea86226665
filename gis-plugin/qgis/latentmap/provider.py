"""Registers one algorithm for each operation of the catalogue."""
import json
from pathlib import Path
from typing import Optional

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider

from .algorithm import JAVA, JAVA_OPTIONS, OperationAlgorithm

SETTINGS = {
    JAVA: "Java 17 or later (its program or folder; empty to search)",
    JAVA_OPTIONS: "Java options, such as -Xmx8g",
}


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "latentmap"

    def name(self) -> str:
        return "latentmap"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        for key, label in SETTINGS.items():
            ProcessingConfig.addSetting(Setting(self.name(), key, label, ""))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        for key in SETTINGS:
            ProcessingConfig.removeSetting(key)

    def loadAlgorithms(self) -> None:
        catalogue = json.loads(Path(__file__).with_name("catalogue.json").read_text(encoding="utf-8"))
        for operation in catalogue["operations"]:
            self.addAlgorithm(OperationAlgorithm(operation))


class Plugin:
    def __init__(self) -> None:
        self.provider: Optional[Provider] = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
