"""Runs latentmap and its peers, and prints rows of a table."""
import csv
import json
import os
import re
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any, Iterable, NamedTuple, Optional, Sequence

ROOT = Path(__file__).resolve().parent.parent
PEERS = ROOT / "benchmark" / "peers"


class Bench(NamedTuple):
    """Where to work, and whether to time the peers too."""
    folder: Path
    shared: Path
    peers: bool


class Run(NamedTuple):
    """One command, from the JVM's start to its end: its seconds on the clock, and those of all its threads."""
    seconds: float
    cpu_seconds: float
    out: Path

    def record(self) -> Any:
        return json.loads((self.out / "run.json").read_text())

    def ess_per_cpu_second(self) -> float:
        smallest = min(float(row["ess_bulk"]) for row in rows(self.out / "summary.csv"))
        return smallest / float(self.record()["sampling_cpu_seconds"])


def run(*command: object, folder: Optional[Path] = None, heap: str = "") -> str:
    environment = {**os.environ, "JAVA_OPTS": "-Xmx" + heap} if heap else None
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, cwd=folder, env=environment)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stdout


def latentmap(out: Path, *arguments: object, heap: str = "", launcher: Path = ROOT / "latentmap") -> Run:
    """Runs a command. Its CPU seconds are right only if no other command ends meanwhile."""
    started, cpu_before = time.perf_counter(), children_cpu_seconds()
    run(launcher, *arguments, "--out", out, heap=heap)
    return Run(time.perf_counter() - started, children_cpu_seconds() - cpu_before, out)


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def peer(script: Path, *arguments: object) -> float:
    """Its smallest ESS per second."""
    return float(re.findall(r"min ESS/s (\S+)", run("Rscript", script, *arguments, folder=script.parent))[0])


def rows(path: Path) -> list[dict[str, str]]:
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def write_csv(path: Path, header: Sequence[str], body: Iterable[Sequence[object]]) -> Path:
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows([header, *body])
    return path


def show(label: str, values: Sequence[float], digits: int, mean: bool = False) -> None:
    middle = statistics.mean(values) if mean else statistics.median(values)
    spread = f" ({min(values):,.{digits}f} to {max(values):,.{digits}f})" if len(values) > 1 and not mean else ""
    print(f"| {label} | {middle:,.{digits}f}{spread} |", flush=True)


def show_times(label: str, runs: Sequence[Run]) -> None:
    show(f"{label}: seconds on the clock", [each.seconds for each in runs], 1)
    show("CPU seconds", [each.cpu_seconds for each in runs], 1)


def show_fits(label: str, runs: Sequence[Run]) -> None:
    """The time that the fits took, whether that was enough, and how fast they sampled."""
    show_times(label, runs)
    show(f"Runs that converged, of {len(runs)}", [sum(each.record()["converged"] for each in runs)], 0)
    show("Largest R-hat", [each.record()["max_rhat"] for each in runs], 3)
    show("Smallest ESS", [each.record()["min_ess"] for each in runs], 0)
    show("Smallest ESS per CPU second", [each.ess_per_cpu_second() for each in runs], 1)


def show_against(name: str, baseline: float, runs: Sequence[Run]) -> None:
    show(f"The same for {name}", [baseline], 2)
    show(f"Times {name}'s", [each.ess_per_cpu_second() / baseline for each in runs], 0)
