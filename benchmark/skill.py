"""Predictions at held-out places of real surveys, beside those of a GAM, a forest and kriging for each item."""
import json
import re
import statistics

import numpy as np
from measure import PEERS, ROOT, Bench, latentmap, rows, run, show, write_csv

SEEDS = [1, 2, 3]
SURVEYS = {
    "Birds": ["hubbard_brook_birds/birds.gpkg", "items=^[A-Z]{4}$", "covariates=elev_m"],
    "Malawi": ["malawi_wash/households.csv", "items=^(water_on|water_en|toilet_|waste|handwash_place)", "places=600"],
    "RHoMIS FIES": ["rhomis_food_security/households.csv", "items=^fies"],
    "RHoMIS diet": ["rhomis_food_security/households.csv", "items=^diet"],
    "Swiss trees": ["swiss_trees/plots.gpkg", "items=^swi", "places=2000", "covariates=ddeg,precyy,slope,calc"],
}
METALS = ["Cd", "Co", "Cr", "Cu", "Ni", "Pb", "Zn"]


def split(bench: Bench, arguments: list[str], seed: int) -> dict[str, tuple[float, float]]:
    """By method: its skill on one split, and the standard error of its difference from latentmap's."""
    printed = run("Rscript", bench.shared / "baselines/holdout.R", bench.shared / "data" / arguments[0], *arguments[1:],
                  f"seed={seed}", folder=ROOT)
    return {method: (float(value), float(error))
            for method, value, error in re.findall(r"(\w+) +skill +(\S+) +se +(\S+)", printed)}


def skill(bench: Bench) -> None:
    ratios = []
    for name, arguments in SURVEYS.items():
        splits = [split(bench, arguments, seed) for seed in SEEDS]
        means = {method: statistics.mean(each[method][0] for each in splits) for method in splits[0]}
        for method, mean in means.items():
            show(f"{name}: skill of {method}", [mean], 3)
        better = max(["gam", "forest"], key=means.__getitem__)
        show(f"Standard errors ahead of {better}, by split",
             [(each["latentmap"][0] - each[better][0]) / each[better][1] for each in splits], 1)
        ratios.append(means["latentmap"] / means[better])
    show("Mean ratio to the better peer", ratios, 3, mean=True)
    jura(bench)


def jura(bench: Bench) -> None:
    """The split is that of Goovaerts (1997)."""
    features = json.loads((bench.shared / "data/jura_soil/samples.geojson").read_text())["features"]
    known, held = (write_csv(bench.folder / f"jura-{part}.csv", ["lon", "lat", *METALS],
                             [[*each["geometry"]["coordinates"][:2], *(each["properties"][metal] for metal in METALS)]
                              for each in features if each["properties"]["set"] == part])
                   for part in ["prediction", "validation"])
    kriged = np.array(run("Rscript", PEERS / "krige.R", known, held, *METALS).split(), float)
    variants: list[list[str]] = [[], ["--factors", "auto", "--log", "Cd,Cu,Pb,Zn"]]
    for options in variants:
        out = latentmap(bench.folder / "jura", "map", known, "--items", "Cd..Zn", *options, "--at", held,
                        "--item-maps", "Cd..Zn").out
        pairs = list(zip(rows(out / "predictions.csv"), rows(held)))
        errors = np.sqrt([np.mean([(float(ours[metal + "_expected"]) - float(site[metal])) ** 2
                                   for ours, site in pairs]) for metal in METALS])
        label = " ".join(["Jura", *options])
        for metal, ratio in zip(METALS, errors / kriged):
            show(f"{label}: error over kriging's for {metal}", [ratio], 3)
        show("The mean of those", list(errors / kriged), 3, mean=True)
