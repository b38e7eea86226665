"""Covariate rasters, areas and model choice, against GDAL, NumPy and R."""
import csv
import json

import numpy as np
import pytest
from osgeo import gdal, ogr, osr

from support import BRIEF, EXAMPLE, FULL_SPEED, ITEMS, NODATA, ROOT, cells, latentmap, load, rows, run, shared

LOO = """
files <- commandArgs(TRUE)
values <- as.matrix(read.csv(files[1]))
found <- loo::loo(values, r_eff = rep(1, ncol(values)))
cat(found$estimates[1, ], max(found$diagnostics$pareto_k), loo::waic(values)$estimates[3, ])
"""


def write_raster(path, values, transform, code):
    raster = gdal.GetDriverByName("GTiff").Create(str(path), values.shape[1], values.shape[0], 1, gdal.GDT_Float32)
    raster.SetGeoTransform(transform)
    raster.SetProjection(osr.GetUserInputAsWKT(code))
    raster.GetRasterBand(1).SetNoDataValue(-1)
    raster.GetRasterBand(1).WriteArray(values)
    return path


def write_csv(path, records):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, records[0])
        writer.writeheader()
        writer.writerows(records)
    return path


def test_a_covariate_raster_adds_its_effect_cell_by_cell(tmp_path):
    survey = [{**row, "wealth": 10 * int(row["ate_seed_stock"]) + index % 5}
              for index, row in enumerate(rows(EXAMPLE / "survey.csv"))]
    latentmap("fit", write_csv(tmp_path / "s.csv", survey), *ITEMS, *BRIEF, "--covariates", "wealth", "--out", tmp_path)
    # In degrees: 2 in the north-west, 12 in the north-east, and nothing in the south.
    raster = write_raster(tmp_path / "wealth.tif", np.array([[2, 12], [-1, -1]]), (-27.3, 0.1, 0, 4.2, 0, -0.1),
                          "EPSG:4326")
    assert "only the spatial part" in latentmap("predict", tmp_path, "--cell", 50, "--out", tmp_path / "a").stderr
    latentmap("predict", tmp_path, "--cell", 50, "--rasters", raster, "--out", tmp_path / "b")
    spatial, whole = cells(tmp_path / "a/factor1_mean.tif"), cells(tmp_path / "b/factor1_mean.tif")
    effect, = [float(row["mean"]) for row in rows(tmp_path / "summary.csv") if row["variable"].startswith("effect")]
    wealth = np.array([row["wealth"] for row in survey])
    height, width = whole.shape
    assert (whole[height * 6 // 10:] == NODATA).all()
    for value, part in [(2, np.s_[:, :width * 4 // 10]), (12, np.s_[:, width * 6 // 10:])]:
        added = (whole - spatial)[part][whole[part] != NODATA]
        assert added.size and added == pytest.approx(effect * (value - wealth.mean()) / wealth.std(ddof=1), abs=0.02)


def test_areas_agree_with_the_population_weighted_raster(mapped, tmp_path):
    boxes = {"west": (476500, 452600, 477500, 453400), "east": (478050, 453200, 479000, 454000),
             "empty": (470000, 450000, 470100, 450100)}
    features = [{"type": "Feature", "properties": {"name": name}, "geometry": {
        "type": "Polygon", "coordinates": [[[a, b], [c, b], [c, d], [a, d], [a, b]]]}}
        for name, (a, b, c, d) in boxes.items()]
    (tmp_path / "areas.geojson").write_text(json.dumps(
        {"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32626"}},
         "features": features}))
    people = np.random.default_rng(1).gamma(0.5, 20, (20, 30))
    write_raster(tmp_path / "people.tif", people, (476000, 100, 0, 454000, 0, -100), "EPSG:32626")
    done = latentmap("predict", mapped, "--areas", tmp_path / "areas.geojson", "--population", tmp_path / "people.tif",
                     "--extent", "476000,452000,479000,454000,EPSG:32626", "--cell", 25, "--household-noise",
                     "--excursion", 0.8, "--next-sites", 3, "--out", tmp_path, env=FULL_SPEED)
    assert "results are empty: empty" in done.stderr
    weights = np.kron(people, np.ones((4, 4))) / 16
    found = {row["id"]: row for row in rows(tmp_path / "areas.csv")}
    for name, (a, b, c, d) in list(boxes.items())[:2]:
        part = np.s_[(454000 - d) // 25:(454000 - b) // 25, (a - 476000) // 25:(c - 476000) // 25]
        mean, share = (np.average(cells(tmp_path / f"hunger_{surface}.tif")[part], weights=weights[part])
                       for surface in ["mean", "exceedance"])
        assert float(found[name]["population"]) == pytest.approx(weights[part].sum(), rel=0.01)
        assert float(found[name]["hunger_mean"]) == pytest.approx(mean, abs=0.02)
        assert float(found[name]["hunger_people"]) == pytest.approx(share * weights[part].sum(), rel=0.03)
    assert (found["east"]["hunger_rank"], found["west"]["hunger_rank"], found["empty"]["hunger_rank"]) == ("1", "2", "")
    joint = cells(tmp_path / "hunger_excursion.tif")
    source = ogr.Open(str(tmp_path / "excursions.geojson"))
    assert sum(each["area"] for each in source.GetLayer() if each["factor"] == "hunger") == pytest.approx(
        (joint > 0.8).sum() * 625, rel=0.01)
    assert [site["properties"]["rank"] for site in load(tmp_path / "next_sites.geojson")["features"]] == [1, 2, 3]


def test_loo_and_waic_are_what_r_computes(tmp_path):
    # Both compute from the same draws, which need not have converged. Over 225, the Pareto tail has its usual length.
    latentmap("fit", EXAMPLE / "survey.csv", "--model", EXAMPLE / "model.json", "--warmup", 60, "--draws", 150,
              "--chains", 2, "--out", tmp_path / "fit", env=FULL_SPEED)
    latentmap("compare", tmp_path / "fit", "--log-likelihood", "--out", tmp_path, env=FULL_SPEED)
    (tmp_path / "loo.R").write_text(LOO)
    theirs = run("Rscript", tmp_path / "loo.R", tmp_path / "log_likelihood_1.csv").stdout.split()
    ours, = rows(tmp_path / "comparison.csv")
    assert [float(ours[name]) for name in ["elpd_loo", "se_elpd_loo", "max_pareto_k", "waic", "se_waic"]] == \
        pytest.approx([float(value) for value in theirs], rel=1e-5)


def test_held_out_jura_soils_are_predicted_better_than_by_kriging_on_average(tmp_path):
    metals = ["Cd", "Co", "Cr", "Cu", "Ni", "Pb", "Zn"]
    sites = [{**dict(zip(["lon", "lat"], each["geometry"]["coordinates"])), **each["properties"]}
             for each in load(shared("data/jura_soil/samples.geojson"))["features"]]
    known, held = (write_csv(tmp_path / f"{part}.csv", [site for site in sites if site["set"] == part])
                   for part in ["prediction", "validation"])
    latentmap("map", known, "--items", "Cd..Zn", "--log", "Cd,Cu,Pb,Zn", "--factors", "auto", "--draws", 500,
              "--at", held, "--item-maps", "Cd..Zn", "--cell", 200, "--out", tmp_path, env=FULL_SPEED)
    ours = [np.sqrt(np.mean([(float(row[metal + "_expected"]) - float(site[metal])) ** 2
                             for row, site in zip(rows(tmp_path / "predictions.csv"), rows(held))]))
            for metal in metals]
    kriged = run("Rscript", ROOT / "benchmark/peers/krige.R", known, held, *metals).stdout.split()
    ratios = np.array(ours) / np.array(kriged, float)
    print("root mean squared errors", np.round(ours, 3), "over gstat's", np.round(ratios, 3))
    assert ratios.mean() < 1 and ratios.max() < 1.05
