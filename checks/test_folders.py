"""The folder of results and the temporary folder, as separate processes and the operating system see them."""
import os
import subprocess

import numpy as np
import pytest
from osgeo import gdal, ogr, osr
from support import EXAMPLE, ITEMS, ROOT, UNVALIDATED, cells, latentmap, launch, rows, run

FIT = ["fit", EXAMPLE / "survey.csv", *ITEMS]


def with_temporary(folder):
    return {**os.environ, "JAVA_OPTS": f"{os.environ['JAVA_OPTS']} -Djava.io.tmpdir={folder}"}


def test_a_second_run_is_refused_while_the_first_lives_and_not_after_it_is_killed(tmp_path):
    command = [ROOT / "latentmap", *FIT, "--warmup", 1000000, "--progress", "lines", "--out", tmp_path]
    with subprocess.Popen([str(part) for part in command], stderr=subprocess.PIPE, text=True) as first:
        try:
            assert "%" in first.stderr.readline()
            assert "Another run" in launch(*FIT, *UNVALIDATED, "--out", tmp_path, code=2).stderr
        finally:
            first.kill()
    launch(*FIT, *UNVALIDATED, "--out", tmp_path)
    assert "fit.lmfit: OK" in run("sha256sum", "--check", "--strict", ".latentmap.sha256", cwd=tmp_path).stdout


def test_a_missing_temporary_folder_is_refused_before_sampling(tmp_path):
    done = launch(*FIT, "--out", tmp_path / "out", env=with_temporary(tmp_path / "none"), code=2)
    assert f"The temporary folder {tmp_path / 'none'}" in done.stderr and "%" not in done.stderr


@pytest.mark.parametrize("survey", ["survey.csv", "scores.gpkg"])
def test_a_temporary_folder_that_runs_no_programs_is_refused_before_sampling(mapped, tmp_path, survey):
    # The mount exists only for the one command, in a namespace of its own.
    script = 'mount -t tmpfs -o noexec none "$0" && "$@"'
    inside = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, tmp_path]
    if subprocess.run([*inside, "true"], capture_output=True).returncode != 0:
        pytest.skip("this user may not mount a folder")
    source = (EXAMPLE if survey.endswith(".csv") else mapped) / survey
    done = run(*inside, ROOT / "latentmap", "fit", source, *ITEMS, "--progress", "lines", "--out", tmp_path / "out",
               env=with_temporary(tmp_path), code=2)
    assert done.stderr.count("\n") == 1 and "noexec" in done.stderr and "java.io.tmpdir" in done.stderr


# Degrees, web Mercator, and a projection whose definition puts northing first.
@pytest.mark.parametrize("code", [4326, 3857, 3035])
def test_portable_copies_in_another_crs_lie_where_gdal_puts_the_originals(tmp_path, code):
    latentmap("map", EXAMPLE / "survey.csv", *ITEMS, *UNVALIDATED, "--cell", 40, "--portable", f"EPSG:{code}",
              "--out", tmp_path)
    picture = gdal.Open(str(tmp_path / "portable" / "factor1_mean.tif"))
    left, cell, _, top, _, _ = picture.GetGeoTransform()
    bounds = [left, top - cell * picture.RasterYSize, left + cell * picture.RasterXSize, top]
    warped = gdal.Warp("", str(tmp_path / "factor1_mean.tif"), format="MEM", dstSRS=f"EPSG:{code}", errorThreshold=0,
                       outputBounds=bounds, width=picture.RasterXSize, height=picture.RasterYSize)
    painted = cells(tmp_path / "portable" / "factor1_mean.tif")[3] > 0
    assert painted.any() and (painted == (warped.ReadAsArray() != -9999)).mean() > 0.999

    degrees, target = osr.SpatialReference(), osr.SpatialReference()
    for crs, number in [(degrees, 4326), (target, code)]:
        crs.ImportFromEPSG(number)
        crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    expected = osr.CoordinateTransformation(degrees, target).TransformPoints(
        [(float(row["lon"]), float(row["lat"])) for row in rows(EXAMPLE / "survey.csv")])
    shapefile = ogr.Open(str(tmp_path / "portable" / "scores.shp"))
    points = [feature.GetGeometryRef().GetPoint() for feature in shapefile.GetLayer()]
    assert np.abs(np.array(points) - np.array(expected)).max() < cell / 100
