"""GDAL reads our rasters and vector layers, and finds them where they belong."""
import json

import numpy as np
import pytest
from osgeo import gdal, ogr, osr
from osgeo_utils.samples import validate_gpkg

from support import EXAMPLE, ITEMS, NODATA, UNVALIDATED, cells, example_layer, latentmap, load, rows, run


def crs(code):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(code)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def cell_of(raster, longitude, latitude):
    x, y, _ = osr.CoordinateTransformation(crs("EPSG:4326"), raster.GetSpatialRef()).TransformPoint(longitude, latitude)
    column, row = gdal.ApplyGeoTransform(gdal.InvGeoTransform(raster.GetGeoTransform()), x, y)
    return int(row), int(column)


def inside(layer, raster):
    burnt = gdal.GetDriverByName("MEM").CreateCopy("", raster)
    burnt.GetRasterBand(1).Fill(0)
    gdal.RasterizeLayer(burnt, [1], layer, burn_values=[1])
    return burnt.ReadAsArray() == 1


def assert_covers_the_survey(path):
    raster, values = gdal.Open(str(path)), cells(path)
    for row in rows(EXAMPLE / "survey.csv"):
        assert values[cell_of(raster, float(row["lon"]), float(row["lat"]))] != NODATA


def test_every_raster_has_its_crs_extent_and_nodata(mapped):
    grid = load(mapped / "run.json")["grid"]
    paths = list(mapped.glob("*.tif"))
    assert len(paths) == 12
    for path in paths:
        raster = gdal.Open(str(path))
        assert raster.GetSpatialRef().GetAuthorityCode(None) == "32626"
        assert raster.GetGeoTransform() == pytest.approx((grid["left"], grid["cell"], 0, grid["top"], 0, -grid["cell"]))
        assert (raster.RasterXSize, raster.RasterYSize) == (grid["columns"], grid["rows"])
        assert raster.GetRasterBand(1).DataType == gdal.GDT_Float32
        assert raster.GetRasterBand(1).GetNoDataValue() == NODATA
        assert np.isfinite(cells(path)).all() and cells(path)[0, 0] == NODATA
    assert_covers_the_survey(paths[0])


def test_cells_hold_the_prediction_at_their_centres(mapped, tmp_path):
    raster, values = gdal.Open(str(mapped / "hunger_mean.tif")), cells(mapped / "hunger_mean.tif")
    picked = np.argwhere(values != NODATA)[::97]
    centres = [gdal.ApplyGeoTransform(raster.GetGeoTransform(), column + 0.5, row + 0.5) for row, column in picked]
    (tmp_path / "at.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in centres))
    latentmap("predict", mapped, "--at", tmp_path / "at.csv", "--crs", "EPSG:32626", "--out", tmp_path)
    predicted = [float(row["hunger_mean"]) for row in rows(tmp_path / "predictions.csv")]
    assert predicted == pytest.approx(values[tuple(picked.T)], abs=0.02)


def test_hotspots_are_the_cells_above_the_level(mapped):
    raster = gdal.Open(str(mapped / "hunger_exceedance.tif"))
    source = ogr.Open(str(mapped / "hotspots.geojson"))
    layer = source.GetLayer()
    layer.SetAttributeFilter("factor = 'hunger'")
    above = raster.ReadAsArray() > 0.7
    assert (inside(layer, raster) == above).all()
    assert all(feature.GetGeometryRef().IsValid() for feature in layer)
    area = above.sum() * raster.GetGeoTransform()[1] ** 2
    assert sum(feature["area"] for feature in layer) == pytest.approx(area, rel=0.002)


def test_scores_are_a_valid_geopackage(mapped):
    validate_gpkg.check(str(mapped / "scores.gpkg"))
    source = ogr.Open(str(mapped / "scores.gpkg"))
    assert source.GetLayer().GetSpatialRef().GetAuthorityCode(None) == "4326"
    found = [(*feature.GetGeometryRef().GetPoint_2D(), feature["hunger_mean"]) for feature in source.GetLayer()]
    assert found == [(float(row["lon"]), float(row["lat"]), float(score["hunger_mean"]))
                     for row, score in zip(rows(EXAMPLE / "survey.csv"), rows(mapped / "scores.csv"))]


def test_an_extent_and_a_mask_choose_the_cells(brief_fit, tmp_path):
    ring = [[-27.21, 4.095], [-27.19, 4.095], [-27.2, 4.105], [-27.21, 4.095]]
    hole = [[-27.202, 4.097], [-27.198, 4.097], [-27.2, 4.1], [-27.202, 4.097]]
    (tmp_path / "mask.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring, hole]}))
    run("ogr2ogr", "-t_srs", "EPSG:3857", tmp_path / "mask.shp", tmp_path / "mask.geojson")
    latentmap("predict", brief_fit, "--extent", "476000,452000,479000,454000,EPSG:32626", "--cell", 20,
              "--mask", tmp_path / "mask.shp", "--out", tmp_path)
    raster = gdal.Open(str(tmp_path / "coping_sd.tif"))
    assert raster.GetGeoTransform() == (476000, 20, 0, 454000, 0, -20)
    assert raster.ReadAsArray().shape == (100, 150)
    source = ogr.Open(str(tmp_path / "mask.geojson"))
    assert ((raster.ReadAsArray() != NODATA) == inside(source.GetLayer(), raster)).all()


@pytest.mark.parametrize("code, cell", [
    ("EPSG:3857", 50),
    ("+proj=tmerc +lon_0=-27 +datum=WGS84 +units=ft", 50 / 0.3048),
    ("+proj=aea +lon_0=-27 +lat_1=2 +lat_2=6 +datum=WGS84", 50),
])
def test_a_projected_survey_keeps_its_crs(tmp_path, code, cell):
    survey = example_layer(tmp_path / "survey.shp", "-t_srs", code)
    latentmap("map", survey, "--items", "worried..child_hung", *UNVALIDATED, "--cell", 50, "--out", tmp_path)
    assert gdal.Open(str(tmp_path / "factor1_mean.tif")).GetGeoTransform()[1] == pytest.approx(cell)
    assert_covers_the_survey(tmp_path / "factor1_mean.tif")
    validate_gpkg.check(str(tmp_path / "scores.gpkg"))


def test_a_wide_raster_has_overviews_of_its_own_cells(brief_fit, tmp_path):
    latentmap("predict", brief_fit, "--extent", "476000,453000,478400,453016,EPSG:32626", "--cell", 2,
              "--out", tmp_path)
    raster = gdal.Open(str(tmp_path / "hunger_mean.tif"))
    band = raster.GetRasterBand(1)
    assert band.GetBlockSize() == [256, 256]
    assert [band.GetOverview(level).XSize for level in range(band.GetOverviewCount())] == [600, 300, 150]
    assert (band.GetOverview(1).ReadAsArray() == band.ReadAsArray()[2::4, 2::4]).all()


def test_a_survey_across_180_degrees_is_one_small_map(tmp_path):
    lines = (EXAMPLE / "survey.csv").read_text().splitlines()
    moved = [line.split(",") for line in lines[1:]]
    for line in moved:
        line[1] = f"{(float(line[1]) + 27.2 + 360) % 360 - 180:.5f}"
    (tmp_path / "survey.csv").write_text("\n".join([lines[0], *map(",".join, moved)]))
    latentmap("map", tmp_path / "survey.csv", *ITEMS, *UNVALIDATED, "--cell", 50, "--out", tmp_path)
    assert max(cells(tmp_path / "factor1_mean.tif").shape) < 100
    source = ogr.Open(str(tmp_path / "hotspots.geojson"))
    assert 0 < sum(feature.GetGeometryRef().GetArea() for feature in source.GetLayer()) < 0.001
