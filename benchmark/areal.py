"""The index and panel models, on simulated data. real_panels.py has the real ones."""
import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from measure import PEERS, Bench, latentmap, peer, rows, show, show_against, show_fits, write_csv

SIDE = 0.004


def squares(count: int, west: float, south: float) -> list[Any]:
    across = int(np.ceil(np.sqrt(count)))
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
    return [{"type": "Polygon", "coordinates": [((corners + divmod(j, across)) * SIDE + [west, south]).tolist()]}
            for j in range(count)]


def write_layer(path: Path, properties: list[Any], shapes: list[Any]) -> Path:
    features = [{"type": "Feature", "properties": own, "geometry": shape} for own, shape in zip(properties, shapes)]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def car_root(shapes: list[Any], phi: float) -> Any:
    """Turns white noise into a CAR over the squares, with mean variance 1."""
    at = np.array([shape["coordinates"][0][0] for shape in shapes]) / SIDE
    apart = np.linalg.norm(at[:, None] - at, axis=2)
    weights = np.where((apart > 0) & (apart < 1.5), 1 / np.maximum(apart, 1), 0)
    root = np.linalg.inv(np.linalg.cholesky(np.eye(len(at)) + phi * (np.diag(weights.sum(1)) - weights))).T
    return root / np.sqrt((root ** 2).sum(1).mean())


def uruguay(path: Path) -> Path:
    """19 cities, one of 1,031 tracts; the indicators' explained shares span those of the paper's Table 3."""
    random = np.random.default_rng(1)
    shares = np.array([0.9, 0.88, 0.83, 0.67, 0.64, 0.56, 0.43, 0.36, 0.1, 0.08, 0.05])
    properties, shapes = [], []
    for city, count in enumerate([1031, 11, *[33] * 14, 32, 32, 32]):
        row, column = divmod(city, 5)
        own = squares(count, -30 + 0.7 * column + random.uniform(0, 0.3), 0.8 * row + random.uniform(0, 0.3))
        index = (0.5 * row + random.normal(0, 0.3) + 0.6 * car_root(own, 5) @ random.normal(size=count)
                 + random.normal(0, 0.3, count))
        values = np.outer(index, np.sqrt(shares)) + random.normal(size=(count, 11)) * np.sqrt(1 - shares)
        properties += [{"id": f"{city}-{j}", "town": f"city{city}", **{f"v{k + 1}": v for k, v in enumerate(tract)}}
                       for j, tract in enumerate(values.tolist())]
        shapes += own
    return write_layer(path, properties, shapes)


def index(bench: Bench) -> None:
    tracts = uruguay(bench.folder / "tracts.geojson")
    runs = [latentmap(bench.folder / f"index{seed}", "index", tracts, "--items", "v*", "--group", "town",
                      "--seed", seed) for seed in [1, 2, 3]]
    show_fits("`index`, 19 cities, 1,600 tracts, 11 indicators", runs)
    if bench.peers:
        show_against("JAGS", peer(PEERS / "index.R", tracts, 200, bench.folder / "jags.csv"), runs)


def write_panel(path: Path, values: Any) -> Path:
    """The values are by time, region and variable."""
    return write_csv(path, ["id", "year", *(f"v{k + 1}" for k in range(values.shape[2]))],
                     ([region, 2000 + time, *values[time, region]] for time, region in np.ndindex(values.shape[:2])))


def panel(bench: Bench) -> None:
    for regions, variables, times, factors in [(27, 17, 10, 5), (3000, 10, 4, 3)]:
        random = np.random.default_rng(1)
        shapes = squares(regions, -30, 0)
        root = car_root(shapes, 1)
        loadings = np.tril(random.normal(0, 0.6, (variables, factors)), -1) + np.eye(variables, factors)
        scores = [root @ random.normal(size=(regions, factors))]
        while len(scores) < times:
            scores.append(0.4 * scores[-1] + np.sqrt(1 - 0.4 ** 2) * root @ random.normal(size=(regions, factors)))
        errors = 0.5 * root @ random.normal(size=(times, regions, variables))
        table = write_panel(bench.folder / "panel.csv", np.array(scores) @ loadings.T + errors)
        layer = write_layer(bench.folder / "regions.geojson", [{"id": j} for j in range(regions)], shapes)
        done = latentmap(bench.folder / f"panel{regions}", "panel", table, "--items", "v*", "--id", "id",
                         "--time", "year", "--regions", layer, "--factors", factors)
        show_fits(f"`panel`, {regions:,} regions, {variables} variables, {times} times, {factors} factors", [done])


def papers_panel(random: Any, loadings: Any, noise: Any, times: int, rho: float) -> tuple[Any, Any]:
    """The scores and the values of 20 regions, as in the paper's equations 6.1 to 6.7."""
    scores = [random.normal(size=(20, loadings.shape[1]))]
    while len(scores) < times:
        scores.append(random.normal(rho * scores[-1], np.sqrt(0.1)))
    errors = random.multivariate_normal(np.zeros(len(noise)), noise, (times, 20))
    return np.array(scores), np.array(scores) @ loadings.T + errors


def inverse_wishart(random: Any, size: int) -> Any:
    white = random.normal(size=(size + 2, size))
    return np.linalg.inv(white.T @ white)


def correlation(one: Any, other: Any) -> float:
    return float(np.corrcoef(np.ravel(one), np.ravel(other))[0, 1])


def recover(folder: Path, rho: float, spatial: str, errors: str, seed: int) -> list[float]:
    """How well one fit's loadings and scores correlate with the truth."""
    loadings = np.array([[1, 0, 1, 1, 1, 0, 0, 0], [0, 1, 0, 0, 0, 1, 1, 1]]).T
    random = np.random.default_rng(seed)
    scores, values = papers_panel(random, loadings, inverse_wishart(random, 8), 5, rho)
    out = latentmap(folder / f"recovery{seed}", "panel", write_panel(folder / f"panel{seed}.csv", values),
                    "--items", "v*", "--time", "year", "--factors", 2, "--anchor", "v1,v2", "--spatial", spatial,
                    "--errors", errors, "--warmup", 100, "--draws", 200, "--chains", 2).out
    means = [np.array([[float(row[f"factor{j}_mean"]) for j in [1, 2]] for row in rows(out / name)])
             for name in ["loadings.csv", "scores.csv"]]
    # The fit is of standardised variables, and the truth is in the simulation's units.
    sds = (values - values.mean(1, keepdims=True)).std((0, 1))
    return [correlation(loadings, means[0] * sds[:, None] / sds[:2]), correlation(scores, means[1] * sds[:2])]


def panel_recovery(bench: Bench, replicates: int = 30) -> None:
    """The last simulation of the panel paper's section 6."""
    for errors, (rho, spatial) in product(["lasting", "fresh"], [(0.4, "auto"), (0.4, "none"), (0, "auto")]):
        with ThreadPoolExecutor(2) as pool:
            found = list(pool.map(partial(recover, bench.folder, rho, spatial, errors), range(replicates)))
        for name, own in zip(["loadings", "scores"], np.array(found).T):
            show(f"rho {rho}, `--spatial {spatial} --errors {errors}`: mean correlation of the {name}", list(own), 3,
                 mean=True)
            show("Its median", list(own), 3)


def panel_factors(bench: Bench, replicates: int = 10) -> None:
    """The first simulation of that section, which has three factors."""
    loadings = np.array([[0.89, 0, 0.25, 0, 0.8, 0, 0.5, 0.1, 0, 0], [0, 0.9, 0.25, 0.4, 0, 0.5, 0, 0, -0.3, -0.3],
                         [0, 0, 0.85, 0.8, 0, 0.75, 0.75, 0, 0.8, 0.8]]).T
    noise = np.diag([0.2079, 0.1, 0.1525, 0.2, 0.36, 0.1875, 0.1875, 1, 0.2, 0.27])
    chosen = []
    for seed in range(replicates):
        values = papers_panel(np.random.default_rng(seed), loadings, noise, 10, 0.4)[1]
        chosen.append(latentmap(bench.folder / "recovery", "panel", write_panel(bench.folder / "panel.csv", values),
                                "--items", "v*", "--time", "year", "--warmup", 20, "--draws", 20).record()["factors"])
    show("Mean number of factors chosen, of a true 3", chosen, 2, mean=True)
