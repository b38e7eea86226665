# encoding: utf-8
"""gvSIG runs this at start-up, in Jython 2.7."""
from gvsig.uselib import use_plugin


def main(*args):
    # type: (*object) -> None
    # The toolbox's classes can be imported only once its plugins are in use.
    use_plugin("org.gvsig.toolbox")
    use_plugin("org.gvsig.geoprocess.app.mainplugin")
    from addons.latentmap import tools
    tools.register()
