"""Layers that GDAL wrote give what the CSV gives."""
import json

import pytest

from support import EXAMPLE, UNVALIDATED, example_layer, latentmap, load, run

# A Shapefile cuts names to ten characters.
FIRST_SIX = ["--items", "worried,few*,smaller*,skipped*,went*,child*"]


@pytest.fixture(scope="module")
def from_csv(tmp_path_factory):
    out = tmp_path_factory.mktemp("csv")
    latentmap("fit", EXAMPLE / "survey.csv", *FIRST_SIX, *UNVALIDATED, "--out", out)
    return out


@pytest.mark.parametrize("name, options", [
    ("survey.gpkg", []),
    ("survey.geojson", []),
    ("survey.xlsx", []),
    ("survey.shp", ["-dim", "XYZ"]),
    ("survey.shp.zip", ["-nlt", "MULTIPOINT"]),
])
def test_each_format_gives_the_same_scores(from_csv, tmp_path, name, options):
    survey = example_layer(tmp_path / name, "-t_srs", "EPSG:4326", *options)
    latentmap("fit", survey, *FIRST_SIX, *UNVALIDATED, "--out", tmp_path)
    assert (tmp_path / "scores.csv").read_text() == (from_csv / "scores.csv").read_text()


@pytest.mark.parametrize("name, code", [("survey.gpkg", "EPSG:3857"), ("survey.geojson", "EPSG:32626")])
def test_distances_do_not_depend_on_the_crs(from_csv, tmp_path, name, code):
    latentmap("fit", example_layer(tmp_path / name, "-t_srs", code), *FIRST_SIX, *UNVALIDATED, "--out", tmp_path)
    assert load(tmp_path / "run.json")["model"] == load(from_csv / "run.json")["model"]


def test_null_geometries_are_rows_without_coordinates(tmp_path):
    layer = load(example_layer(tmp_path / "whole.geojson", "-t_srs", "EPSG:4326"))
    for feature in layer["features"][:3]:
        feature["geometry"] = None
    survey = tmp_path / "survey.shp"
    run("ogr2ogr", survey, "/vsistdin/", input=json.dumps(layer))
    done = latentmap("fit", survey, "--items", "worried,few*,went*", *UNVALIDATED, "--out", tmp_path)
    assert "no coordinates: 3 rows (ids 1, 2, 3)" in done.stderr


def test_a_shapefile_that_lacks_a_part_is_explained(tmp_path):
    survey = example_layer(tmp_path / "survey.shp", "-t_srs", "EPSG:32626")
    command = ["fit", survey, *FIRST_SIX, *UNVALIDATED, "--out", tmp_path]
    assert "states that it is in" in latentmap(*command, "--crs", "EPSG:3857", code=2).stderr
    (tmp_path / "survey.prj").unlink()
    assert "states no CRS" in latentmap(*command, code=2).stderr
    latentmap(*command, "--crs", "EPSG:32626")
    (tmp_path / "survey.dbf").unlink()
    assert "no .dbf" in latentmap(*command, code=2).stderr
    survey.write_bytes(survey.read_bytes()[:-10])
    assert "damaged" in latentmap(*command, code=2).stderr


def test_one_of_several_layers_must_be_chosen(tmp_path):
    survey = example_layer(tmp_path / "survey.gpkg", "-t_srs", "EPSG:4326", "-nln", "wet")
    run("ogr2ogr", "-update", survey, survey, "wet", "-nln", "dry", "-where", "id <= 100")
    assert "dry, wet" in latentmap("fit", survey, *FIRST_SIX, "--out", tmp_path, code=2).stderr
    latentmap("fit", survey, "--layer", "dry", *FIRST_SIX, *UNVALIDATED, "--out", tmp_path)
    assert load(tmp_path / "run.json")["rows_used"] == 100
