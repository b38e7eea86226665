"""The time of a default `map`, side by side with that of the first release."""
import sys
from pathlib import Path

import towns
from measure import ROOT, Bench, latentmap, rows, run, show, write_csv

RELEASE = "8323521"
SEEDS = [1, 2, 3]


def build(bench: Bench) -> Path:
    """Returns the release's launcher."""
    checkout = bench.folder / "release"
    if not checkout.exists():
        run("git", "clone", "--quiet", "--no-checkout", ROOT, checkout)
        run("git", "checkout", "--quiet", RELEASE, folder=checkout)
    run(checkout / "latentmap", "--version")
    return checkout / "latentmap"


def surveys(bench: Bench) -> dict[str, tuple[list[object], str]]:
    """By name: the arguments of a default map, and the items to map beside it."""
    data = bench.shared / "data"
    households = rows(data / "rhomis_food_security/households.csv")
    fies = write_csv(bench.folder / "fies.csv", list(households[0]),
                     [list(row.values()) for row in households if row["country"] in ("burkina_faso", "ethiopia")])
    clusters = bench.folder / "clusters100"
    run(sys.executable, bench.shared / "baselines/simulate_clusters.py", 100, 1, clusters)
    return {
        "town200": (towns.survey(bench), ""),
        "Birds": ([data / "hubbard_brook_birds/birds.gpkg", "--items", "AMRE..REVI"], "AMRE..REVI"),
        "RHoMIS FIES in two countries": ([fies, "--items", "fies_*"], "fies_*"),
        "100 simulated clusters": ([clusters / "survey.csv", "--items", "q*", "--crs", "EPSG:32736"], "q*"),
    }


def release(bench: Bench) -> None:
    old = build(bench)
    for name, (arguments, items) in surveys(bench).items():
        variants: dict[str, tuple[Path, list[object]]] = {RELEASE: (old, []), "now": (ROOT / "latentmap", [])}
        if items:
            variants["now, with every item's map"] = (ROOT / "latentmap", ["--item-maps", items])
        seconds: dict[str, list[float]] = {variant: [] for variant in variants}
        for seed in SEEDS:
            for index, (variant, (launcher, options)) in enumerate(variants.items()):
                seconds[variant].append(latentmap(bench.folder / f"timed-{index}", "map", *arguments, *options,
                                                  "--seed", seed, launcher=launcher).seconds)
        for variant, values in seconds.items():
            show(f"{name}: seconds on the clock, {variant}", values, 1)
