#!/usr/bin/env python3
"""Times latentmap on the reference town, beside Stan, and prints the table in docs/benchmark.md."""
import argparse
import csv
import json
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Union

ROOT = Path(__file__).resolve().parent.parent
SEEDS = [1, 2, 3, 4, 5]


def run(*command: Union[str, int, Path]) -> str:
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stdout


def latentmap(command: str, town: Path, out: Path, *options: Union[str, int]) -> float:
    """Returns the seconds on the clock, from the JVM's start to its end."""
    started = time.perf_counter()
    run(ROOT / "latentmap", command, town / "survey.csv", "--model", town / "model.json", "--crs", "EPSG:32719",
        "--out", out, *options)
    return time.perf_counter() - started


def ess_per_cpu_second(out: Path) -> float:
    with open(out / "summary.csv", newline="") as file:
        smallest = min(float(row["ess_bulk"]) for row in csv.DictReader(file))
    return smallest / float(json.loads((out / "run.json").read_text())["sampling_cpu_seconds"])


def stan(shared: Path, town: Path) -> float:
    baselines = shared / "baselines"
    printed = run("Rscript", baselines / "baseline_stan.R", town / "survey.csv", baselines / "spifa.stan", 1000)
    return float(re.findall(r"min ESS/s (\S+)", printed)[0])


def show(label: str, values: list[float], digits: int) -> None:
    spread = f" ({min(values):,.{digits}f} to {max(values):,.{digits}f})" if len(values) > 1 else ""
    print(f"| {label} | {statistics.median(values):,.{digits}f}{spread} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="holds reference/ and baselines/")
    parser.add_argument("--no-stan", action="store_true", help="skips Stan, which takes 10 minutes")
    arguments = parser.parse_args()
    town = arguments.shared / "reference" / "town200"
    if not town.is_dir():
        raise SystemExit(f"{town} is absent. Name the folder that holds reference/ with --shared.")
    run(ROOT / "latentmap", "--version")
    print("| Measure | Median (range) |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        seconds, rates = [], []
        for seed in SEEDS:
            seconds.append(latentmap("map", town, out, "--seed", seed))
            rates.append(ess_per_cpu_second(out))
        show("Default `map`, seconds", seconds, 1)
        square = ["--extent", "202000,9218600,204048,9220648", "--cell", "8"]
        show("`map` on a full 256 x 256 grid, seconds", [latentmap("map", town, out, *square) for _ in range(3)], 1)
        show("Smallest ESS per CPU second", rates, 0)
    if not arguments.no_stan:
        baseline = stan(arguments.shared, town)
        show("The same for Stan", [baseline], 2)
        show("Times Stan's", [rate / baseline for rate in rates], 0)


if __name__ == "__main__":
    main()
