"""MapServer and QGIS draw the rasters in the colours that the legend promises."""
import csv
import os
import random
import sys

import mapscript
import pytest
from osgeo import gdal

from support import EXAMPLE, UNVALIDATED, assert_drawn_as_labelled, cells, latentmap, rows, run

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


def draw_in_mapserver(mapped, name, picture):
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
    drawing.draw().save(str(picture))
    return raster.ReadAsArray(), cells(picture)


@pytest.mark.parametrize("name", SURFACES)
def test_mapserver_draws_the_sld(mapped, tmp_path, name):
    assert_drawn_as_labelled(*draw_in_mapserver(mapped, name, tmp_path / "drawn.png"), mapped / f"{name}.sld")


def test_mapserver_draws_an_income_far_above_9999(tmp_path):
    households, noise = rows(EXAMPLE / "survey.csv")[:150], random.Random(1)
    with open(tmp_path / "survey.csv", "w", newline="") as file:
        writer = csv.DictWriter(file, [*households[0], "income"])
        writer.writeheader()
        for row in households:
            hardships = sum(row[item] == "1" for item in ["worried", "few_foods", "smaller_meals", "skipped_meal"])
            writer.writerow({**row, "income": round(noise.gauss(60_000 - 9_000 * hardships, 4_000), 2)})
    out = tmp_path / "out"
    latentmap("map", tmp_path / "survey.csv", "--items", "worried..skipped_meal,income", "--item-maps", "income",
              "--cell", 40, *UNVALIDATED, "--out", out)
    values, rgba = draw_in_mapserver(out, "income_expected", tmp_path / "drawn.png")
    assert values[values > 0].min() > 9999
    assert_drawn_as_labelled(values, rgba, out / "income_expected.sld")


def test_qgis_finds_and_draws_the_qml(mapped, tmp_path):
    run(sys.executable, "-c", DRAW_IN_QGIS, mapped, tmp_path, *SURFACES,
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path), "GDAL_PAM_ENABLED": "NO"})
    for name in SURFACES:
        assert_drawn_as_labelled(cells(mapped / f"{name}.tif"), cells(tmp_path / f"{name}.png"), mapped / f"{name}.sld")
