"""MapServer and QGIS draw the rasters in the colours that the legend promises."""
import os
import sys

import mapscript
import pytest
from osgeo import gdal

from support import assert_drawn_as_labelled, cells, run

SURFACES = ["hunger_exceedance", "hunger_mean", "hunger_sd"]

DRAW_IN_QGIS = """
import os
import sys
from qgis.core import QgsApplication, QgsMapRendererSequentialJob, QgsMapSettings, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor
application = QgsApplication([], False)
application.initQgis()
hotspots = QgsVectorLayer(sys.argv[1] + "/hotspots.geojson")
assert hotspots.renderer().symbol().symbolLayer(0).brushStyle() == 0
for name in sys.argv[3:]:
    layer = QgsRasterLayer(f"{sys.argv[1]}/{name}.tif")
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setBackgroundColor(QColor(0, 0, 0, 0))
    settings.setOutputSize(QSize(layer.width(), layer.height()))
    settings.setExtent(layer.extent())
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(f"{sys.argv[2]}/{name}.png")
os._exit(0)
"""


@pytest.mark.parametrize("name", SURFACES)
def test_mapserver_draws_the_sld(mapped, tmp_path, name):
    raster = gdal.Open(str(mapped / f"{name}.tif"))
    left, cell, _, top, _, _ = raster.GetGeoTransform()
    width, height = raster.RasterXSize, raster.RasterYSize
    # MapServer's extent runs through the centres of the outer pixels.
    drawing = mapscript.fromstring(f"""
        MAP
          SIZE {width} {height}
          EXTENT {left + cell / 2} {top - (height - 0.5) * cell} {left + (width - 0.5) * cell} {top - cell / 2}
          OUTPUTFORMAT NAME "png" DRIVER "AGG/PNG" IMAGEMODE RGBA TRANSPARENT ON END
          LAYER NAME "{name}" TYPE RASTER STATUS ON DATA "{mapped / name}.tif" END
        END""")
    drawing.applySLD((mapped / f"{name}.sld").read_text())
    drawing.draw().save(str(tmp_path / "drawn.png"))
    assert_drawn_as_labelled(raster.ReadAsArray(), cells(tmp_path / "drawn.png"), mapped / f"{name}.sld")


def test_qgis_finds_and_draws_the_qml(mapped, tmp_path):
    run(sys.executable, "-c", DRAW_IN_QGIS, mapped, tmp_path, *SURFACES,
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path), "GDAL_PAM_ENABLED": "NO"})
    for name in SURFACES:
        assert_drawn_as_labelled(cells(mapped / f"{name}.tif"), cells(tmp_path / f"{name}.png"), mapped / f"{name}.sld")
