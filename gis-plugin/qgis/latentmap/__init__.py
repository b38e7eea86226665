"""latentmap's tools in the QGIS Processing toolbox."""
from .provider import Plugin


def classFactory(iface: object) -> Plugin:
    return Plugin()
