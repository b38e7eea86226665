"""Simulated national cluster surveys: how well the range and the map are recovered."""
import sys
from pathlib import Path
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from measure import Bench, latentmap, rows, run, show, write_csv

# The design of baselines/simulate_clusters.py. The factor has variance 1, and the households have what the field and
# the clusters leave of it.
CLUSTERS, HOUSEHOLDS, UNSURVEYED, SIDE_METRES = 400, 20, 900, 400_000
FIELD_VARIANCE, CLUSTER_VARIANCE, RANGE_METRES = 0.3, 0.25, 60_000
EASINESS = np.linspace(1, -1.5, 8)
LOADINGS = np.array([1.2, 1.5, 1.4, 1.8, 2.0, 1.7, 2.1, 1.3])
ITEMS = [f"q{item + 1}" for item in range(len(LOADINGS))]

# One short chain is enough, since it adds under 1% to the map's error.
SAMPLING = ["--chains", 1, "--warmup", 150, "--draws", 300, "--threads", 1]


class Recovery(NamedTuple):
    """Of one fit. The errors are the map's at the places that were not surveyed."""
    range_km: float
    covers: bool
    cluster_sd: float
    errors: Any


def columns(path: Path, names: list[str]) -> Any:
    return np.array([[float(row[name]) for name in names] for row in rows(path)])


def field_covariance(some: Any, others: Any) -> Any:
    return FIELD_VARIANCE * np.exp(-np.hypot(*(some.T[:, :, None] - others.T[:, None, :])) / RANGE_METRES)


def simulate_without_effects(folder: Path, seed: int) -> None:
    """Writes survey.csv and truth.csv for a survey of that design whose clusters have no effects."""
    random = np.random.default_rng(seed)
    places = np.rint(random.uniform(0, SIDE_METRES, (CLUSTERS + UNSURVEYED, 2)) + [300_000, 8_300_000])
    field = random.multivariate_normal(np.zeros(len(places)), field_covariance(places, places), method="cholesky")
    scores = random.normal(field[:CLUSTERS, None], np.sqrt(1 - FIELD_VARIANCE), (CLUSTERS, HOUSEHOLDS))
    yes = random.normal(EASINESS + scores[:, :, None] * LOADINGS) > 0
    folder.mkdir(exist_ok=True)
    write_csv(folder / "survey.csv", ["x", "y", *ITEMS],
              ([*places[c], *yes[c, i].astype(int)] for c, i in np.ndindex(CLUSTERS, HOUSEHOLDS)))
    write_csv(folder / "truth.csv", ["x", "y", "field"], np.column_stack([places, field])[CLUSTERS:])


def measured_levels(answers: Any, level_variance: float) -> tuple[Any, Any]:
    """Each cluster's answers as a normal measurement of its level, and that measurement's variance.

    The household's noise is integrated out on a grid, under the true parameters. The measurement is the one that would
    give the level the same posterior mean and variance as the answers do.
    """
    grid = np.linspace(-6, 6, 601)
    normal_cdf = np.vectorize(NormalDist().cdf)
    yes = np.clip(normal_cdf(EASINESS + grid[:, None] * LOADINGS), 1e-15, 1 - 1e-15)
    given_score = np.exp(answers @ np.log(yes).T + (1 - answers) @ np.log1p(-yes).T)
    given_level = given_score @ np.exp(-0.5 * (grid[:, None] - grid) ** 2 / (1 - level_variance))
    log_posterior = np.log(given_level).reshape(CLUSTERS, HOUSEHOLDS, -1).sum(1) - 0.5 * grid ** 2 / level_variance
    weights = np.exp(log_posterior - log_posterior.max(1, keepdims=True))
    weights /= weights.sum(1, keepdims=True)
    mean = weights @ grid
    variance = weights @ grid ** 2 - mean ** 2
    error_variance = 1 / (1 / variance - 1 / level_variance)
    return error_variance * mean / variance, error_variance


def kriging_errors(folder: Path, cluster_variance: float) -> tuple[Any, Any]:
    """Of kriging with the true parameters: with the factor's zero estimated, as any fit must, and with it known."""
    survey = columns(folder / "survey.csv", ["x", "y", *ITEMS])
    truth = columns(folder / "truth.csv", ["x", "y", "field"])
    places = survey[::HOUSEHOLDS, :2]
    levels, error_variance = measured_levels(survey[:, 2:], FIELD_VARIANCE + cluster_variance)
    precision = np.linalg.inv(field_covariance(places, places) + np.diag(cluster_variance + error_variance))
    weights = field_covariance(truth[:, :2], places) @ precision
    zero = (precision @ levels).sum() / precision.sum()
    return weights @ (levels - zero) - truth[:, 2], weights @ levels - truth[:, 2]


def recover(folder: Path, *options: object) -> Recovery:
    out = latentmap(folder / "_".join(["map", *map(str, options[1:])]), "map", folder / "survey.csv", "--items", "q*",
                    "--crs", "EPSG:32736", "--at", folder / "truth.csv", "--cell", 40_000, *SAMPLING, *options).out
    summary = {row["variable"]: row for row in rows(out / "summary.csv")}
    found = summary["range[factor1]"]
    errors = columns(out / "predictions.csv", ["factor1_mean"]) - columns(folder / "truth.csv", ["field"])
    return Recovery(float(found["median"]) / 1000, float(found["q2.5"]) <= RANGE_METRES <= float(found["q97.5"]),
                    float(summary.get("cluster_sd[factor1]", {"median": "0"})["median"]), errors[:, 0])


def root_mean_square(errors: list[Any], centred: bool = False) -> float:
    """Over all surveys. Centring takes each survey's mean error off, which leaves the error of the map's pattern."""
    return float(np.sqrt(np.mean([np.var(own) if centred else np.mean(own ** 2) for own in errors])))


def show_recovery(label: str, folders: list[Path], cluster_variance: float, *options: object) -> None:
    fits = [recover(folder, *options) for folder in folders]
    ordinary, simple = (list(errors) for errors in zip(*(kriging_errors(each, cluster_variance) for each in folders)))
    ours = [fit.errors for fit in fits]
    show(f"{label}: range in km", [fit.range_km for fit in fits], 0)
    show(f"Intervals that cover 60 km, of {len(fits)}", [sum(fit.covers for fit in fits)], 0)
    show("`cluster_sd`", [fit.cluster_sd for fit in fits], 2)
    show("The map's RMSE", [root_mean_square(ours)], 3)
    show("Times that of ordinary kriging with the true parameters",
         [root_mean_square(ours) / root_mean_square(ordinary)], 3)
    show("Times that of kriging that also knows the factor's zero",
         [root_mean_square(ours) / root_mean_square(simple)], 3)
    show("The same with each map's mean error taken off",
         [root_mean_square(ours, centred=True) / root_mean_square(simple, centred=True)], 3)


def cluster_recovery(bench: Bench, surveys: int = 10) -> None:
    with_effects = [bench.folder / f"clusters{seed}" for seed in range(1, surveys + 1)]
    without = [bench.folder / f"no_clusters{seed}" for seed in range(1, surveys + 1)]
    for seed, (one, other) in enumerate(zip(with_effects, without), start=1):
        run(sys.executable, bench.shared / "baselines/simulate_clusters.py", CLUSTERS, seed, one)
        simulate_without_effects(other, seed)
    show_recovery("Cluster effects of sd 0.5", with_effects, CLUSTER_VARIANCE)
    show_recovery("No cluster effects in the truth", without, 0)
    show_recovery("The same with `--cluster none`", without, 0, "--cluster", "none")
