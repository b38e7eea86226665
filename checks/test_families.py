"""The index, panel and items operations, against GDAL and a browser, and on real data."""
import numpy as np
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from support import BRIEF, EXAMPLE, FULL_SPEED, latentmap, load, rows, shared


def test_index_layers_are_valid_and_hold_the_scores(tmp_path):
    latentmap("index", EXAMPLE / "tracts.geojson", "--items", "illiteracy..income", "--group", "town", *BRIEF,
              "--cell", 2000, "--out", tmp_path)
    for path in tmp_path.glob("*.gpkg"):
        validate_gpkg.check(str(path))
    source = ogr.Open(str(tmp_path / "index_mean.gpkg"))
    assert [(each["id"], each["mean"]) for each in source.GetLayer()] == [
        (row["id"], float(row["index_mean"])) for row in rows(tmp_path / "scores.csv")]
    assert gdal.Open(str(tmp_path / "city_effect_mean.tif")).GetSpatialRef().GetAuthorityCode(None) == "32626"


def test_the_time_slider_changes_the_map_and_not_its_scale(tmp_path, browser):
    latentmap("panel", EXAMPLE / "panel.csv", "--items", "stunting..clinic_visits", "--time", "year", "--factors", 1,
              "--regions", EXAMPLE / "tracts.geojson", *BRIEF, "--out", tmp_path)
    browser.get((tmp_path / "report.html").as_uri())

    def shown():
        return [browser.find_element(By.ID, "time-label").text, browser.find_element(By.ID, "legend").text,
                browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(() => "
                                             "arguments[0](document.querySelector('#map canvas').toDataURL())))")]

    browser.find_element(By.ID, "time").send_keys(Keys.HOME)
    first = shown()
    browser.find_element(By.ID, "time").send_keys(Keys.ARROW_RIGHT * 7)
    last = shown()
    assert (first[0], last[0]) == ("2015", "2022")
    assert first[1] == last[1] and first[2] != last[2]
    assert browser.get_log("browser") == []


def test_embedded_items_get_a_raster_with_no_crs(tmp_path):
    latentmap("items", EXAMPLE / "survey.csv", "--items", "worried..ate_seed_stock", *BRIEF, "--cell", 10,
              "--out", tmp_path)
    raster = gdal.Open(str(tmp_path / "difficulty_mean.tif"))
    assert raster.GetSpatialRef() is None
    for item in rows(tmp_path / "items.csv"):
        column, row = gdal.ApplyGeoTransform(gdal.InvGeoTransform(raster.GetGeoTransform()), float(item["x"]),
                                             float(item["y"]))
        assert 0 <= column < raster.RasterXSize and 0 <= row < raster.RasterYSize


def test_bostons_index_is_highest_in_the_inner_city(tmp_path):
    latentmap("index", shared("data/boston_tracts/boston_tracts.zip"), "--items", "LSTAT,CRIM,CMEDV,RM,AGE",
              "--log", "CRIM", "--group", "TOWN", "--id", "poltract", "--cell", 1000, "--out", tmp_path,
              env=FULL_SPEED)
    assert load(tmp_path / "run.json")["converged"]
    towns = {row["id"]: float(row["index_mean"]) for row in rows(tmp_path / "cities.csv")}
    assert np.mean([value for town, value in towns.items() if town.startswith("Boston")]) > 0.5
    assert max(towns["Weston"], towns["Dover"]) < -0.5
