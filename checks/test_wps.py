"""OWSLib and a browser use the embedded server."""
import base64
import re
import time
import urllib.error
import urllib.request
import zipfile
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import numpy as np
import pytest
from osgeo import ogr
from owslib.wps import ASYNC, SYNC, ComplexDataInput, WebProcessingService, monitorExecution
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

from support import EXAMPLE, ROOT, example_layer, latentmap, rows, serving, shared

BRIEF = [("warmup", "40"), ("draws", "20")]


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("jobs")) as (_, found):
        yield found


def fetch(url, body=None):
    try:
        with urllib.request.urlopen(urllib.request.Request(url, body, {"Content-Type": "text/xml"})) as response:
            return response.read()
    except urllib.error.HTTPError as refusal:
        return refusal.read()


def encoded(path, mime_type):
    return ComplexDataInput(base64.b64encode(path.read_bytes()).decode(), mimeType=mime_type, encoding="base64")


@pytest.mark.parametrize("survey", ["birds", "example"])
def test_owslib_gets_the_command_lines_raster(address, tmp_path, survey):
    if survey == "birds":
        path, options = shared("data/hubbard_brook_birds/birds.gpkg"), [("items", "AMRE..REVI"), ("seed", "7"), *BRIEF]
    else:
        # With no number of draws, both must also stop at the same point. A small survey soon converges.
        path = example_layer(tmp_path / "s.gpkg", "-t_srs", "EPSG:3857", "-limit", 60)
        options = [("items", "w*,s*"), ("cell", "50")]
    latentmap("map", path, *[f"--{name}={value}" for name, value in options], "--out", tmp_path)
    service = WebProcessingService(address + "/wps")
    assert {"latent:Map", "latent:Fit", "latent:Predict"} <= {process.identifier for process in service.processes}
    described = service.describeprocess("latent:Map")
    assert described.processOutputs[0].identifier == "exceedance"
    assert {each.identifier: each.defaultValue for each in described.dataInputs}["hotspot-level"] == "0.7"
    for mode in [SYNC, ASYNC]:
        job = service.execute("latent:Map", [("survey", encoded(path, "application/geopackage+sqlite3")), *options],
                              output=[("exceedance", True, "image/tiff")], mode=mode)
        monitorExecution(job, sleepSecs=0.3)
        assert job.isSucceded()
        job.getOutput(str(tmp_path / "wps.tif"))
        assert (tmp_path / "wps.tif").read_bytes() == (tmp_path / "factor1_exceedance.tif").read_bytes()


@pytest.mark.parametrize("dialect, mime_type", [
    ("GML2", "application/zip"), ("GML3", "text/xml; subtype=wfs-collection/1.0"), ("GML3.2", "application/json"),
])
def test_gdal_writes_what_goes_in_and_reads_what_comes_out(address, tmp_path, dialect, mime_type):
    survey = example_layer(tmp_path / "s.gml", "-t_srs", "EPSG:4326", "-dsco", "FORMAT=" + dialect)
    job = WebProcessingService(address + "/wps").execute(
        "latent:Map", [("survey", encoded(survey, "application/gml+xml")), ("items", "w*,s*"), ("cell", "50"), *BRIEF],
        output=[("hotspots", True, mime_type)], mode=SYNC)
    reference = job.processOutputs[0].reference
    path = tmp_path / reference.rpartition("/")[2].replace(".zip", ".shp.zip")
    path.write_bytes(fetch(reference))
    source = ogr.Open(str(path))
    assert source.GetLayer().GetExtent() == pytest.approx((-27.2, -27.2, 4.1, 4.1), abs=0.03)
    assert all(feature.GetGeometryRef().IsValid() and feature["peak"] > 0.7 for feature in source.GetLayer())


@pytest.mark.parametrize("process, name, path, mime_type, options, count", [
    ("Index", "areas", "tracts.geojson", "application/json", {"items": "illiteracy..income", "group": "town"}, 120),
    ("Panel", "table", "panel.csv", "text/csv", {"items": "stunting..fever", "time": "year", "factors": "1"}, 160),
    ("Items", "table", "survey.csv", "text/csv", {"items": "worried..ate_seed_stock", "cell": "10"},
     len(rows(EXAMPLE / "survey.csv"))),
])
def test_the_other_families_are_processes_too(address, process, name, path, mime_type, options, count):
    job = WebProcessingService(address + "/wps").execute(
        "latent:" + process, [(name, encoded(EXAMPLE / path, mime_type)), *options.items(), *BRIEF],
        output=[("files", True, "application/zip")], mode=SYNC)
    files = zipfile.ZipFile(BytesIO(fetch(job.processOutputs[0].reference)))
    assert len(files.read("scores.csv").splitlines()) == count + 1


def start(address):
    answer = fetch(address + "/wps", (ROOT / "wps-process/examples/map-inline.xml").read_bytes()).decode()
    return "busy" if "ServerBusy" in answer else re.search(r"executionId=(\w+)", answer)[1]


def status(address, job):
    return fetch(f"{address}/wps?service=WPS&request=GetExecutionStatus&executionId={job}").decode()


def wait_for(address, job, words):
    for _ in range(1200):
        if re.search(words, found := status(address, job)):
            return found
        time.sleep(0.1)
    pytest.fail(found)


def test_twenty_jobs_at_once_finish_or_are_refused_in_a_small_heap(tmp_path):
    with serving(tmp_path, "--queue", 3, heap="192m") as (_, address), ThreadPoolExecutor(20) as pool:
        jobs = list(pool.map(start, [address] * 20))
        assert b"latent:Map" in fetch(address + "/wps?service=WPS&request=GetCapabilities")
        taken = set(jobs) - {"busy"}
        assert len(taken) >= 4 and len(taken) + jobs.count("busy") == 20
        assert all("ProcessSucceeded" in wait_for(address, job, "Succeeded|Failed") for job in taken)


def fit(address, survey, **options):
    """Runs latent:Fit on the text of a CSV file, waits for it, and gives the response with the run's record."""
    data = {"survey": f"<ComplexData>{survey}</ComplexData>",
            **{name.replace("_", "-"): f"<LiteralData>{value}</LiteralData>" for name, value in options.items()}}
    inputs = "".join(f"<Input><Identifier>{name}</Identifier><Data>{value}</Data></Input>"
                     for name, value in data.items())
    form = "<ResponseDocument><Output><Identifier>run</Identifier></Output></ResponseDocument>"
    return fetch(address + "/wps", f"<Execute><Identifier>latent:Fit</Identifier><DataInputs>{inputs}</DataInputs>"
                                   f"<ResponseForm>{form}</ResponseForm></Execute>".encode()).decode()


def random_survey(households, items):
    random = np.random.default_rng(1)
    answers = random.normal(size=(households, 1)) + random.normal(size=(households, items)) > 0
    lines = [f"{lon:.5f},{lat:.5f}," + ",".join(row)
             for (lon, lat), row in zip(1 + random.random((households, 2)) / 2, np.where(answers, "1", "0"))]
    return "\n".join(["lon,lat," + ",".join(f"q{item}" for item in range(items)), *lines])


def test_a_fit_that_is_too_large_for_its_share_of_the_heap_is_refused(tmp_path):
    with serving(tmp_path, "--workers", 4) as (_, address):
        refusal = fit(address, random_survey(20_000, 10), items="q*", chains=64)
        assert 100 < int(re.search(r"this server allows a job (\d+) MB", refusal)[1]) < 150
        assert "ProcessSucceeded" in fit(address, random_survey(200, 4), items="q*", **dict(BRIEF))


def test_a_job_that_exhausts_the_heap_never_leaves_the_server_deaf(tmp_path):
    with serving(tmp_path, heap="48m") as (server, address):
        try:
            assert "ran out of memory" in fit(address, random_survey(90_000, 40), items="q*")
            assert b"latent:Map" in fetch(address + "/wps?service=WPS&request=GetCapabilities")
        except OSError:
            assert server.wait(timeout=120) == 1


def test_a_max_time_beyond_the_servers_limit_still_gives_a_result(tmp_path):
    # On a busy machine, the time that a short limit leaves after sampling may be too little.
    for limit in [10, 40, 160]:
        with serving(tmp_path, "--max-job-seconds", limit) as (_, address):
            answer = fit(address, random_survey(200, 4), items="q*", max_time=9999, warmup=1_000_000, threads=1)
        if "passed this server's limit" not in answer:
            break
    assert "ProcessSucceeded" in answer and "cut short so that the job would end" in answer


def test_jettys_warnings_reach_standard_error(tmp_path, capfd):
    with serving(tmp_path) as (_, address):
        with pytest.raises(urllib.error.HTTPError, match="400"):
            urllib.request.urlopen(urllib.request.Request(address, headers={"Host": "localhost:99999999"}))
    assert "Jetty WARNING: Bad port" in capfd.readouterr().err


def test_a_kill_fails_the_unfinished_jobs_and_keeps_the_rest(tmp_path):
    with serving(tmp_path) as (server, address):
        finished = start(address)
        wait_for(address, finished, "Succeeded")
        running, waiting = start(address), start(address)
        server.kill()
    with serving(tmp_path) as (_, address):
        assert b"The fit converged" in fetch(re.search(r'href="([^"]*html)"', status(address, finished))[1])
        assert all("server stopped" in status(address, job) for job in [running, waiting])


def test_the_front_page_runs_a_survey(address, browser):
    def find(selector):
        return browser.find_element(By.CSS_SELECTOR, selector)

    def shown(selector):
        WebDriverWait(browser, 60, 0.1).until(lambda _: find(selector).is_displayed())
        return find(selector)

    browser.get(address)
    shown("#input-survey").send_keys(str(EXAMPLE / "survey.csv"))
    shown("#pick-items [value=worried]").click()
    find("#run").click()
    assert "not identified" in shown("#error").text

    for item in ["few_foods", "smaller_meals", "skipped_meal"]:
        find(f"#pick-items [value={item}]").click()
    find("#run").click()
    WebDriverWait(browser, 60, 0.1).until(lambda _: find("#progress").get_property("value") > 0)
    find("#cancel").click()
    assert "dismissed" in shown("#error").text

    find("#run").click()
    shown("#results")
    browser.refresh()
    files = zipfile.ZipFile(BytesIO(fetch(shown("#files").get_attribute("href"))))
    assert {"factor1_exceedance.tif", "factor1_exceedance.qml", "scores.gpkg"} <= set(files.namelist())
    assert fetch(browser.find_element(By.LINK_TEXT, "mean.tif").get_attribute("href")) == files.read("factor1_mean.tif")
    find("#report").click()
    browser.switch_to.window(browser.window_handles[-1])
    assert shown("#legend-title").text == "Probability that factor1 is above 0"
