"""Spatial item factor analysis, from the reference town to a national survey."""
import sys
from pathlib import Path

from measure import Bench, latentmap, peer, run, show, show_against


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
    show("`map`, town200: seconds", [each.seconds_to_converge() for each in runs], 1)
    square = ["--extent", "202000,9218600,204048,9220648", "--cell", "8"]
    show("The same on a full 256 x 256 grid", [latentmap(bench.folder / "square", "map", *survey(bench), *square).seconds], 1)
    show("Smallest ESS per CPU second", [each.ess_per_cpu_second() for each in runs], 0)
    if bench.peers:
        baselines: Path = bench.shared / "baselines"
        show_against("Stan", peer(baselines / "baseline_stan.R", survey(bench)[0], baselines / "spifa.stan", 1000), runs)
