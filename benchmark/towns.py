"""Spatial item factor analysis, from the reference town to a national survey."""
import json
import sys
from pathlib import Path
from typing import Sequence

import numpy as np
from measure import Bench, latentmap, peer, rows, run, show, show_against, show_fits, show_times, write_csv


def survey(bench: Bench, households: int = 200) -> list[object]:
    """The arguments that name a town and its model."""
    town = reference = bench.shared / "reference" / "town200"
    if households != 200:
        town = bench.folder / f"town{households}"
        if not town.exists():
            town.mkdir()
            run(sys.executable, bench.shared / "baselines/simulate_town.py", households, 2 + (households > 2000), town)
    return [town / "survey.csv", "--model", reference / "model.json", "--crs", "EPSG:32719"]


def town(bench: Bench) -> None:
    runs = [latentmap(bench.folder / f"town-{seed}", "map", *survey(bench), "--seed", seed) for seed in range(1, 6)]
    show_fits("`map`, town200", runs)
    if bench.peers:
        baselines: Path = bench.shared / "baselines"
        stan = peer(baselines / "baseline_stan.R", survey(bench)[0], baselines / "spifa.stan", 1000)
        show_against("Stan", stan, runs)
    square = ["--extent", "202000,9218600,204048,9220648", "--cell", "8"]
    show_times("`map`, town200, 256 x 256 cells", [latentmap(bench.folder / "square", "map", *survey(bench), *square)])


def scale(bench: Bench) -> None:
    show_fits("`fit`, 2,000 households", [latentmap(bench.folder / "fit2000", "fit", *survey(bench, 2000))])


def large(bench: Bench) -> None:
    show_fits("`fit`, 20,000 households", [latentmap(bench.folder / "fit20000", "fit", *survey(bench, 20000))])


def malawi(bench: Bench) -> None:
    model = bench.folder / "malawi.json"
    model.write_text(json.dumps({"items": {"fetch_min": {"transform": "log"}}, "factors": [
        {"name": "water", "items": ["water_*", "fetch_min"]},
        {"name": "hygiene", "items": ["toilet*", "waste_*", "handwash_*"]}]}))
    done = latentmap(bench.folder / "malawi", "fit", bench.shared / "data/malawi_wash/households.csv",
                     "--model", model, heap="2g")
    show_fits("`fit`, Malawi, 23,112 households, 2 GB heap", [done])


def national(bench: Bench) -> None:
    done = latentmap(bench.folder / "quick100000", "map", *survey(bench, 100000), "--quick", heap="4g")
    show_times("`map --quick`, 100,000 households, 4 GB heap", [done])
    show("Its saved fit, MB", [(done.out / "fit.lmfit").stat().st_size / 1e6], 0)


def memory(bench: Bench) -> None:
    """Short runs of the full sampler, with enough draws to fill the saved fit."""
    for label, arguments, draws in [("100,000 households", survey(bench, 100000), 100),
                                    ("20,000 households with 50 items", fifty_items(bench), 170)]:
        done = latentmap(bench.folder / "memory", "fit", *arguments, "--warmup", 30, "--draws", draws, heap="4g")
        show_times(f"`fit`, {label}, 4 GB heap, 30 + {draws} iterations", [done])
        show("Its saved fit, MB", [(done.out / "fit.lmfit").stat().st_size / 1e6], 0)


def fifty_items(bench: Bench) -> list[object]:
    """The town of 20,000, with new answers that follow from its true scores."""
    places = rows(Path(str(survey(bench, 20000)[0])))
    truth = rows(bench.folder / "town20000" / "truth.csv")
    scores = np.array([[float(row[f"theta{j % 3 + 1}"]) for j in range(50)] for row in truth])
    random = np.random.default_rng(1)
    answers = random.normal(size=50) + random.uniform(0.8, 2, 50) * scores > random.normal(size=scores.shape)
    names = [f"q{j}" for j in range(50)]
    table = write_csv(bench.folder / "fifty.csv", ["x", "y", *names],
                      ([row["x"], row["y"], *own.astype(int)] for row, own in zip(places, answers)))
    model = bench.folder / "fifty.json"
    model.write_text(json.dumps({"factors": [{"name": f"f{k}", "items": names[k::3]} for k in range(3)]}))
    return [table, "--model", model, "--crs", "EPSG:32719"]


def preview(bench: Bench, households: int = 2000) -> None:
    """Against the full sampler, at the places whose truth the simulation gives."""
    town = survey(bench, households)
    fit = bench.folder / f"fit{households}"
    if not fit.exists():
        latentmap(fit, "fit", *town)
    at = ["--at", bench.folder / f"town{households}" / "truth_grid.csv"]
    full = rows(latentmap(bench.folder / "full", "predict", fit, *at).out / "predictions.csv")
    quick = rows(latentmap(bench.folder / "quick", "map", *town, *at, "--quick").out / "predictions.csv")
    one, other = (np.array([[float(value) for value in list(row.values())[2:11]] for row in table]).reshape(-1, 3)
                  for table in [full, quick])
    errors = {"mean, in sds": (other - one)[:, 0] / one[:, 1], "sd, relative": other[:, 1] / one[:, 1] - 1,
              "exceedance": (other - one)[:, 2]}
    for name, own in errors.items():
        show(f"`--quick`, {households:,} households: root mean square error of the {name}",
             [float(np.sqrt(np.mean(own ** 2)))], 3)


def grids(bench: Bench, sides: Sequence[int] = (1000, 5000)) -> None:
    fit = latentmap(bench.folder / "fit200", "fit", *survey(bench)).out
    for side in sides:
        done = latentmap(bench.folder / "grid", "predict", fit, "--extent", "202000,9218600,204000,9220600",
                         "--cell", 2000 / side, heap="512m")
        show_times(f"`predict`, {side:,} x {side:,} cells, 3 factors, 512 MB heap", [done])
