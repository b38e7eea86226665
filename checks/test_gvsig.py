"""The packaged gvSIG add-on, under gvSIG's Jython, with stand-in gvSIG modules and the real engine."""
import json
import os
import struct
import zipfile
from pathlib import Path

import pytest
from osgeo import gdal, ogr

from support import EXAMPLE, ROOT, SHORT_RUN, assert_drawn_as_labelled, cells, latentmap, load, rows, run

TARGET = ROOT / "gis-plugin" / "target"
BRIEF = {"WARMUP": "40", "DRAWS": "20", "CELL": "40"}


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gvsig") / "my scripts"
    package, = TARGET.glob("*.gvspkg")
    zipfile.ZipFile(package).extractall(folder / "addons")
    (folder / "addons" / "__init__.py").touch()
    return folder


def use(scripts, folder, values, tool="latentmapmap", **more):
    survey = [{"GEOMETRY": f"POINT ({row.pop('lon')} {row.pop('lat')})", "região": 'a "b", c', **row}
              for row in rows(EXAMPLE / "survey.csv")]
    order = {"tool": tool, "rows": survey, "selected": 0, "crs": "EPSG:4326",
             "values": {"OUT": str(folder / "saída 1"), **BRIEF, **values}, **more}
    (folder / "order.json").write_text(json.dumps(order))
    java = [*(["xvfb-run", "-a"] if "pick" in more else []), "java", *SHORT_RUN]
    done = run(*java, f"-Djava.util.prefs.userRoot={folder}",
               "-Dpython.cachedir.skip=true", "-jar", TARGET / "jython.jar", ROOT / "checks/hosts/gvsig_stand_in.py",
               scripts, folder / "order.json", env={**os.environ, "LC_ALL": "C.UTF-8"})
    seen = json.loads(done.stdout.splitlines()[-1])
    assert not seen["children"]
    return seen


def test_the_package_is_laid_out_as_gvsig_expects(scripts):
    addon = scripts / "addons" / "latentmap"
    info = dict(line.split("=", 1) for line in (addon / "package.info").read_text().splitlines())
    assert info["code"] == "latentmap" and info["type"] == "Script" and info["version"][0].isdigit()
    assert all(script.with_suffix(".inf").exists() for script in addon.glob("*.py"))


def test_picked_fields_of_the_selection_become_coloured_layers_in_the_views_crs(scripts, tmp_path):
    seen = use(scripts, tmp_path, {}, selected=150,
               pick=["worried", "few_foods", "went_hungry", "sold_assets", "skipped_meal"])
    catalogue = json.loads(latentmap("catalogue").stdout)["operations"]
    assert seen["tools"] == sorted("latentmap" + operation["name"] for operation in catalogue)
    assert seen["done"] and seen["progress"] > 90 and "150 selected" in seen["messages"][0]
    record = load(tmp_path / "saída 1" / "run.json")
    assert record["rows_used"] == 150 and len(record["item_types"]) == 5 and "worried" in record["item_types"]
    shown = [layer for layer in seen["layers"] if layer["shown"]]
    assert [Path(layer["path"]).name for layer in shown] == ["factor1_exceedance.tif", "hotspots.shp"]
    assert all(layer["legend"] for layer in seen["layers"] if layer["path"].endswith(".shp"))
    picture = gdal.Open(shown[0]["path"])
    assert picture.GetSpatialRef().GetAuthorityCode(None) == "4326"
    assert picture.GetRasterBand(4).GetColorInterpretation() == gdal.GCI_AlphaBand
    source = ogr.Open(shown[1]["path"])
    hotspot = source.GetLayer().GetNextFeature()
    x, y = hotspot.GetGeometryRef().PointOnSurface().GetPoint_2D()
    column, row = gdal.ApplyGeoTransform(gdal.InvGeoTransform(picture.GetGeoTransform()), x, y)
    assert bytes(picture.ReadAsArray()[:, int(row), int(column)]).hex() in ["fee0b6ff", "f1a340ff", "b35806ff"]


def test_bad_input_a_missing_java_and_cancel_end_cleanly(scripts, tmp_path):
    assert "'região' has" in use(scripts, tmp_path, {"ITEMS": "worried,região"})["messages"][0]
    assert "needs Java 17" in use(scripts, tmp_path, {"ITEMS": "w*", "JAVA": str(tmp_path)})["messages"][0]
    seen = use(scripts, tmp_path, {"ITEMS": "w*,s*", "DRAWS": "100000"}, cancel_at=5)
    assert not seen["done"] and seen["messages"] == [] and not (tmp_path / "saída 1").exists()


def test_portable_copies_keep_the_colours_and_use_only_old_features(mapped, tmp_path):
    latentmap("predict", mapped, "--cell", 40, "--portable", "EPSG:32626", "--out", tmp_path)
    values, picture = tmp_path / "hunger_mean.tif", tmp_path / "portable" / "hunger_mean.tif"
    assert_drawn_as_labelled(cells(values), cells(picture), tmp_path / "hunger_mean.sld")
    for path in [values, picture]:
        head = path.read_bytes()[:4]
        assert struct.unpack("<H" if head[:2] == b"II" else ">H", head[2:]) == (42,), "classic TIFF, not BigTIFF"
        structure = gdal.Open(str(path)).GetMetadata("IMAGE_STRUCTURE")
        assert structure["COMPRESSION"] == "DEFLATE" and "PREDICTOR" not in structure
