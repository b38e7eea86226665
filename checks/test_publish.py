"""Publishing, against a stand-in that answers as GeoServer's REST controllers do."""
import base64
import os
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from osgeo import ogr

from support import latentmap

PASSWORD = "sécret: 1"


class StandIn(BaseHTTPRequestHandler):
    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = f"{self.command} {self.path.removeprefix('/geoserver/rest')} {self.headers['Content-Type']}"
        if self.headers["Authorization"] != "Basic " + base64.b64encode(f"admin:{PASSWORD}".encode()).decode():
            status = 401
        else:
            status = 500 if self.server.broken in request else self.act(request, body, self.server.held)
        self.send_response(status)
        self.end_headers()

    do_GET = do_POST = do_PUT = answer

    @staticmethod
    def act(request, body, held):
        sld = r"raw=true application/vnd.ogc.sld\+xml; charset=UTF-8"
        if request == "POST /workspaces text/xml":
            status = 409 if "workspace" in held else 201
            held["workspace"] = body
            return status
        if "workspace" not in held:
            return 404
        if found := (re.fullmatch(r"PUT /workspaces/w/coveragestores/\w+/file.geotiff\?coverageName=(\w+) image/tiff",
                                  request)
                     or re.match(r"PUT /workspaces/w/datastores/(\w+)/file.gpkg\?configure=all", request)):
            held["layer", found[1]] = body
            return 201
        if found := re.fullmatch(r"POST /workspaces/w/styles\?name=(\w+)&" + sld, request):
            if ("style", found[1]) in held:
                return 403
            held["style", found[1]] = body
            return 201
        if (found := re.fullmatch(r"PUT /workspaces/w/styles/(\w+)\?" + sld, request)) and ("style", found[1]) in held:
            held["style", found[1]] = body
            return 200
        if (found := re.fullmatch(r"PUT /layers/w:(\w+) text/xml", request)) and ("layer", found[1]) in held:
            held["default", found[1]] = body
            return 200
        return 404

    def log_message(self, *_):
        pass


@pytest.fixture
def geoserver():
    server = HTTPServer(("127.0.0.1", 0), StandIn)
    server.held, server.broken = {}, "nothing"
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield server
    server.shutdown()


def publish(folder, server, *options, password=PASSWORD, code=0):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GEOSERVER")}
    return latentmap("publish", folder, "--geoserver", f"http://127.0.0.1:{server.server_port}/geoserver/",
                     "--workspace", "w", *options, code=code, input="",
                     env={**environment, **({"GEOSERVER_PASSWORD": password} if password else {})})


def test_layers_and_styles_arrive_and_a_repeat_changes_nothing(mapped, geoserver, tmp_path):
    done = publish(mapped, geoserver)
    assert "/geoserver/w/wms/reflect?layers=w:hunger_exceedance" in done.stdout
    held = geoserver.held
    assert len(held) == 1 + 3 * 14
    assert held["layer", "coping_sd"] == (mapped / "coping_sd.tif").read_bytes()
    assert held["style", "hotspots"] == (mapped / "hotspots.sld").read_bytes()
    assert b"<name>w:scores</name>" in held["default", "scores"]
    (tmp_path / "h.gpkg").write_bytes(held["layer", "hotspots"])
    source = ogr.Open(str(tmp_path / "h.gpkg"))
    assert source.GetLayerByName("hotspots").GetNextFeature()["peak"] > 0.7

    held["style", "hotspots"] = b"stale"
    assert publish(mapped, geoserver).stdout == done.stdout
    assert len(held) == 1 + 3 * 14 and held["style", "hotspots"] != b"stale"


def test_one_failure_is_reported_and_the_rest_go_on(mapped, geoserver):
    geoserver.broken = "name=a_coping_mean"
    done = publish(mapped, geoserver, "--skip", "scores", "--prefix", "a_", code=1)
    assert "a_coping_mean: GeoServer answered 500 on uploading the style" in done.stderr
    assert "1 of 13 layers failed" in done.stderr
    assert ("default", "a_hunger_upper") in geoserver.held and ("layer", "a_scores") not in geoserver.held


def test_a_wrong_or_absent_password_is_explained(mapped, geoserver):
    done = publish(mapped, geoserver, password="not-this-one", code=2)
    assert "refused the user or the password" in done.stderr and "not-this-one" not in done.stderr
    assert "GEOSERVER_PASSWORD" in publish(mapped, geoserver, password=None, code=2).stderr
    assert geoserver.held == {}
