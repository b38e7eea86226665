"""Publishing, against a stand-in that acts as GeoServer's REST controllers do."""
import contextlib
import copy
import dataclasses
import os
import pty
import shutil
import subprocess
import time

import pytest
from osgeo import gdal, ogr

from hosts.geoserver_rest_stand_in import (PASSWORD, RASTER, SLD_TYPE, VECTOR, GeoServer, Resource, Store, contents,
                                           lat_lon)
from support import ROOT, latentmap, launch, run

MARK = "Published by latentmap"


@pytest.fixture
def geoserver():
    with GeoServer() as server:
        yield server
        server.shutdown()


def arguments(folder, server, *options):
    address = f"http://127.0.0.1:{server.server_port}/geoserver/"
    return ["publish", folder, "--geoserver", address, "--workspace", "w", *options]


def environment(password=PASSWORD):
    others = {name: value for name, value in os.environ.items() if not name.startswith("GEOSERVER")}
    return {**others, **({"GEOSERVER_PASSWORD": password} if password else {})}


def publish(folder, server, *options, password=PASSWORD, code=0):
    command = arguments(folder, server, *options)
    if password == PASSWORD:
        return latentmap(*command, code=code, env=environment())
    return launch(*command, code=code, input="", env=environment(password))


def fail(server, part, status=500, text=""):
    server.intercept = lambda handler: part in f"{handler.command} {handler.path}" and handler.reply(status, text)


@pytest.fixture
def two_layers(mapped, tmp_path):
    folder = tmp_path / "two"
    folder.mkdir()
    for name in ["hunger_mean.tif", "hunger_mean.sld", "scores.gpkg", "scores.sld"]:
        shutil.copy(mapped / name, folder)
    return folder


@pytest.fixture
def elsewhere(two_layers, tmp_path):
    """Those layers as a later run might leave them: in another place and CRS, and with other styles."""
    folder = tmp_path / "elsewhere"
    folder.mkdir()
    gdal.Translate(str(folder / "hunger_mean.tif"), str(two_layers / "hunger_mean.tif"), outputSRS="EPSG:32720",
                   outputBounds=[500_000, 8_001_000, 501_000, 8_000_000])
    run("ogr2ogr", folder / "scores.gpkg", two_layers / "scores.gpkg", "-t_srs", "EPSG:3857", "-limit", 3)
    for name in ["hunger_mean.sld", "scores.sld"]:
        (folder / name).write_bytes((two_layers / name).read_bytes().replace(b"<Title>", b"<Title>Later: "))
    return folder


def publish_as_version_0_1_0(folder, catalog):
    """Sends what that release sent."""
    catalog.has_workspace = True
    catalog.change("PUT /workspaces/w/coveragestores/hunger_mean/file.geotiff", {"coverageName": "hunger_mean"},
                   "image/tiff", (folder / "hunger_mean.tif").read_bytes())
    catalog.change("PUT /workspaces/w/datastores/scores/file.gpkg", {"configure": "all", "update": "overwrite"},
                   "application/octet-stream", (folder / "scores.gpkg").read_bytes())
    for name in ["hunger_mean", "scores"]:
        catalog.change("POST /workspaces/w/styles", {"name": name, "raw": "true"}, SLD_TYPE,
                       (folder / f"{name}.sld").read_bytes())
        catalog.layers[name] = "w:" + name


def assert_holds(catalog, folder):
    """The catalog has the two layers just as a first publication of the folder would leave them."""
    assert catalog.files["data/w/hunger_mean/hunger_mean.geotiff"] == (folder / "hunger_mean.tif").read_bytes()
    for name, file in [("hunger_mean", "hunger_mean.tif"), ("scores", "scores.gpkg")]:
        expected, resource = contents((folder / file).read_bytes(), file.endswith("tif")), catalog.resources[name]
        assert (resource.srs, resource.native_box) == (expected.srs, pytest.approx(expected.box))
        assert resource.lat_lon_box == pytest.approx(lat_lon(expected.box, expected.srs))
        assert catalog.styles[name] == (folder / f"{name}.sld").read_bytes()
        assert catalog.layers[name] == "w:" + name
        assert catalog.stores[name].description.count(MARK) == 1


def test_layers_and_styles_arrive_and_a_repeat_changes_nothing(mapped, geoserver, tmp_path):
    done = publish(mapped, geoserver)
    assert "/geoserver/w/wms/reflect?layers=w:hunger_exceedance" in done.stdout
    catalog = geoserver.catalog
    assert len(catalog.layers) == 14 and all(style == "w:" + name for name, style in catalog.layers.items())
    assert_holds(catalog, mapped)
    (tmp_path / "h.gpkg").write_bytes(catalog.files["data/w/hotspots/hotspots.gpkg"])
    source = ogr.Open(str(tmp_path / "h.gpkg"))
    assert source.GetLayerByName("hotspots").GetNextFeature()["peak"] > 0.7

    before = copy.deepcopy(catalog)
    catalog.styles["hotspots"] = b"stale"
    assert publish(mapped, geoserver).stdout == done.stdout
    # A GeoPackage holds the time at which it was written.
    assert catalog.files.keys() == before.files.keys()
    assert catalog == dataclasses.replace(before, files=catalog.files)


@pytest.mark.parametrize("first", ["this version", "version 0.1.0"])
def test_publishing_again_renews_the_srs_and_both_boxes(two_layers, elsewhere, geoserver, first):
    if first == "this version":
        publish(two_layers, geoserver)
        geoserver.catalog.resources["a_view"] = Resource("scores", "a_view")
    else:
        publish_as_version_0_1_0(two_layers, geoserver.catalog)
        geoserver.catalog.stores["scores"].location = r"C:\GeoServer\data_dir\data\w\scores\scores.gpkg"
    publish(elsewhere, geoserver)
    assert_holds(geoserver.catalog, elsewhere)
    assert geoserver.catalog.resources["scores"].srs == "EPSG:3857"
    assert geoserver.catalog.resources["hunger_mean"].lat_lon_box == pytest.approx((-63, -18.09, -63, -18.08), abs=0.01)


def add_layer(catalog, name, store_name, store):
    catalog.has_workspace = True
    catalog.stores[store_name] = store
    catalog.resources[name] = Resource(store_name, name)
    catalog.layers[name] = "theirs"
    if "data/" in store.location:
        catalog.files[store.location[store.location.index("data/"):]] = b"their data"


def test_nothing_that_others_made_is_touched_even_with_replace(mapped, geoserver):
    catalog = geoserver.catalog
    add_layer(catalog, "scores", "scores", Store(VECTOR, "PostGIS", "survey", tables={"scores": ["their row"]}))
    add_layer(catalog, "hotspots", "fires & ñ", Store(VECTOR, "Shapefile", "file:data/fires/hotspots.shp"))
    add_layer(catalog, "coping_mean", "coping_mean", Store(RASTER, "ImageMosaic", "file:data/w/coping_mean/mosaic"))
    add_layer(catalog, "roads", "coping_sd", Store(VECTOR, "Shapefile", "file:data/w/coping_sd/roads.shp"))
    add_layer(catalog, "relief", "coping_lower", Store(RASTER, "GeoTIFF", "file:data/relief.tif"))
    add_layer(catalog, "old", "2024 kept", Store(RASTER, "GeoTIFF", "file:data/w/hunger_mean/hunger_mean.geotiff"))
    add_layer(catalog, "hunger_lower", "unlisted", Store(RASTER, "GeoTIFF", "file:data/other.tif"))
    add_layer(catalog, "hunger_median", "hunger_median", Store(RASTER, "GeoTIFF", "file:data/median.tif"))
    del catalog.layers["hunger_lower"], catalog.layers["hunger_median"]
    catalog.groups.add("hunger_sd")
    catalog.styles["hunger_upper"], catalog.style_formats["hunger_upper"] = b"* { fill: red }", "css"
    reasons = {
        "scores": "a store of the type 'PostGIS' has its name",
        "hotspots": "a layer of another store has its name",
        "coping_mean": "a store of the type 'ImageMosaic' has its name",
        "coping_sd": "a store of the type 'Shapefile' has its name",
        "coping_lower": "the store of its name publishes 'relief'",
        "hunger_mean": "the store '2024 kept' has its data in the folder",
        "hunger_lower": "a layer of another store has its name",
        "hunger_median": "its layer was deleted and its store was not",
        "hunger_sd": "a layer group has its name",
        "hunger_upper": "a style in the language 'css' has its name",
    }
    before = copy.deepcopy(catalog)
    for options in [[], ["--replace", ",".join(reasons)]]:
        done = publish(mapped, geoserver, *options, code=2)
        assert catalog == before
        assert all(f"  {name}: {reason}" in done.stderr for name, reason in reasons.items()), done.stderr
        assert "10 layers would harm" in done.stderr and "--prefix" in done.stderr and "--replace" not in done.stderr

    publish(mapped, geoserver, "--prefix", "new_")
    for part in ["stores", "resources", "layers", "styles", "files"]:
        assert {key: value for key, value in getattr(catalog, part).items() if "new_" not in key} == vars(before)[part]


@pytest.mark.parametrize("change", ["their style", "their description", "their file", "a style alone"])
def test_a_lookalike_is_replaced_only_on_request(two_layers, elsewhere, geoserver, change):
    catalog = geoserver.catalog
    publish_as_version_0_1_0(two_layers, catalog)
    if change == "their style":
        catalog.styles["scores"] = b"<StyledLayerDescriptor><NamedLayer><Name>scores</Name></NamedLayer>"
    elif change == "their description":
        catalog.stores["scores"].description = "Ana's <marks> & grades"
    elif change == "their file":
        catalog.stores["scores"].location = "file:data/exams/scores.gpkg"
    else:
        del catalog.stores["scores"], catalog.resources["scores"], catalog.layers["scores"]
    before = copy.deepcopy(catalog)
    assert "add --replace scores." in publish(elsewhere, geoserver, code=2).stderr
    assert catalog == before
    publish(elsewhere, geoserver, "--replace", "scores")
    assert_holds(catalog, elsewhere)
    assert catalog.stores["scores"].description.startswith("Ana's <marks> & grades") == (change == "their description")


@pytest.mark.parametrize("step", ["file.gpkg", "PUT /geoserver/rest/layers/w:scores"])
def test_a_run_that_was_cut_short_can_be_repeated(two_layers, geoserver, step):
    geoserver.intercept = lambda handler: step in f"{handler.command} {handler.path}"
    done = publish(two_layers, geoserver, code=1)
    assert "broke off its answer" in done.stderr and "1 of 2 layers failed (scores)" in done.stderr
    geoserver.intercept = lambda _: False
    publish(two_layers, geoserver)
    assert_holds(geoserver.catalog, two_layers)


def test_a_connection_that_is_dropped_once_costs_nothing(two_layers, geoserver):
    dropped = []

    def drop_the_first_upload(handler):
        if handler.command != "PUT" or dropped:
            return False
        dropped.append(handler.path)
        return True

    geoserver.intercept = drop_the_first_upload
    publish(two_layers, geoserver)
    assert len(dropped) == 1
    assert_holds(geoserver.catalog, two_layers)


def test_one_failure_is_reported_and_the_rest_go_on(mapped, geoserver):
    fail(geoserver, "name=a_coping_mean", text="<style>h1 {color: red}</style><h1>java.io.IOException: Disk full</h1>\n"
                                               "\tat org.geoserver.rest.Upload.save(Upload.java:1)")
    done = publish(mapped, geoserver, "--skip", "scores", "--prefix", "a_", code=1)
    assert "a_coping_mean: GeoServer answered 500 on uploading the style: Disk full. Its log" in done.stderr
    assert "1 of 13 layers failed" in done.stderr and "Warning" not in done.stderr
    assert geoserver.catalog.layers["a_hunger_upper"] == "w:a_hunger_upper"
    assert "a_scores" not in geoserver.catalog.layers


def test_a_damaged_file_fails_alone_in_plain_words(two_layers, geoserver):
    (two_layers / "hunger_mean.tif").write_bytes(b"II*\0 and no more")
    assert "hunger_mean.tif is not a whole GeoTIFF" in publish(two_layers, geoserver, code=1).stderr
    assert list(geoserver.catalog.layers) == list(geoserver.catalog.styles) == ["scores"]


@pytest.mark.parametrize("status, text", [(403, ""), (200, "<html><p>Please log in")])
def test_a_name_that_cannot_be_looked_up_is_not_taken_to_be_free(two_layers, geoserver, status, text):
    geoserver.catalog.has_workspace = True
    before = copy.deepcopy(geoserver.catalog)
    fail(geoserver, "GET /geoserver/rest/layers/w:scores", status, text)
    assert "on looking for the layer scores" in publish(two_layers, geoserver, code=1).stderr
    assert geoserver.catalog == before


def test_the_warning_about_respondents_comes_before_any_request(two_layers, geoserver, tmp_path):
    log, seen = tmp_path / "err", []
    geoserver.intercept = lambda _: seen.append(log.read_text())
    with open(log, "w") as err:
        subprocess.run([ROOT / "latentmap", *arguments(two_layers, geoserver)], stdin=subprocess.DEVNULL, stderr=err,
                       env=environment(), check=True, timeout=300)
    assert "scores will show each respondent's place" in seen[0] and "--skip scores" in seen[0]


def test_scores_that_were_moved_aside_do_not_slip_past_skip(two_layers, geoserver):
    for extension in ["gpkg", "sld"]:
        shutil.copy(two_layers / f"scores.{extension}", two_layers / f"scores.kept-1.{extension}")
    publish(two_layers, geoserver, "--skip", "scores")
    assert list(geoserver.catalog.layers) == ["hunger_mean"]


def test_at_a_terminal_there_is_time_to_heed_the_warning(two_layers, geoserver):
    screen, terminal = pty.openpty()
    with subprocess.Popen([ROOT / "latentmap", *arguments(two_layers, geoserver)], stdin=terminal, stdout=terminal,
                          stderr=subprocess.PIPE, text=True, env=environment()) as process:
        assert any("Press Ctrl-C to stop" in line for line in process.stderr)
        process.terminate()
        assert "Cancelled" in process.stderr.read()
    os.close(screen)
    os.close(terminal)
    assert not geoserver.catalog.has_workspace


def stall(handler, start):
    with contextlib.suppress(OSError):
        handler.wfile.write(start)
        for _ in range(4000):
            handler.wfile.write(b"a")
            time.sleep(0.1)
    return True


@pytest.mark.parametrize("start", [b"HTTP/1.1 200 OK\r\nX: ", b"HTTP/1.1 200 OK\r\nContent-Length: 9999\r\n\r\n"])
def test_a_server_that_never_finishes_its_answer_is_given_up(two_layers, geoserver, start):
    geoserver.intercept = lambda handler: stall(handler, start)
    done = publish(two_layers, geoserver, "--timeout", 1, code=1)
    assert "gave no whole answer in 1 s" in done.stderr and "Nothing was published" in done.stderr


def test_no_further_layer_is_tried_once_the_server_has_gone(two_layers, geoserver):
    geoserver.intercept = lambda handler: "file.geotiff" in handler.path
    assert "2 of 2 layers failed" in publish(two_layers, geoserver, code=1).stderr
    assert "scores" not in geoserver.catalog.styles


def test_a_wrong_password_or_address_is_explained(two_layers, geoserver):
    done = publish(two_layers, geoserver, password="not-this-one", code=2)
    assert "refused the user or the password" in done.stderr and "not-this-one" not in done.stderr
    assert "GEOSERVER_PASSWORD" in publish(two_layers, geoserver, password=None, code=2).stderr
    fail(geoserver, "/", 200, "<html><body>Welcome</body></html>")
    assert "There is no GeoServer REST API" in publish(two_layers, geoserver, code=2).stderr
    assert not geoserver.catalog.has_workspace
