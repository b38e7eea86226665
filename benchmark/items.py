"""Located items: the simulation of the SGP-IRT paper's section 5, and the reef photographs."""
from pathlib import Path
from typing import Any

import numpy as np
from measure import PEERS, Bench, latentmap, peer, rows, show, show_against, show_fits, write_csv

COLUMNS = ["--person", "person", "--item", "item", "--response", "correct", "--covariates", "quality",
           "--crs", "EPSG:32631"]


def simulate(path: Path, seed: int) -> Any:
    """Writes 200 persons' answers to 50 items in a square of 1 km, and returns the true difficulties."""
    random = np.random.default_rng(seed)
    at = random.uniform(size=(50, 2))
    covariance = np.exp(-((at[:, None] - at) ** 2).sum(2) / (2 * 0.3 ** 2)) + 0.1 ** 2 * np.eye(50)
    difficulty = random.multivariate_normal(np.zeros(50), covariance)
    quality = random.uniform(-1, 1, (200, 50))
    odds = random.normal(size=(200, 1)) - difficulty + random.normal(1, 0.5, 50) * quality
    correct = random.logistic(size=odds.shape) < odds
    write_csv(path, ["person", "item", "x", "y", "quality", "correct"],
              ([i + 1, j + 1, *(at[j] * 1000 + [500000, 0]), quality[i, j], int(correct[i, j])]
               for i, j in np.ndindex(200, 50)))
    return difficulty


def items(bench: Bench) -> None:
    answers = bench.folder / "answers.csv"
    simulate(answers, 1)
    runs = [latentmap(bench.folder / f"items{seed}", "items", answers, *COLUMNS, "--seed", seed) for seed in [1, 2, 3]]
    show_fits("`items`, 200 persons and 50 items", runs)
    if bench.peers:
        show_against("Stan", peer(PEERS / "items.R", answers, 1000, bench.folder / "stan.csv"), runs)
        theirs = rows(bench.folder / "stan.csv")
        ours = {row["variable"]: float(row["mean"]) for row in rows(runs[0].out / "summary.csv")}
        show("Largest difference from Stan's means, in sds",
             [max(abs(ours[row["variable"]] - float(row["mean"])) / float(row["sd"]) for row in theirs)], 2)


def reef(bench: Bench) -> None:
    runs = [latentmap(bench.folder / "reef" / str(seed), "items",
                      bench.shared / "data/reef_citizen_science/classifications.csv",
                      "--person", "user", "--item", "image", "--response", "correct", "--seed", seed)
            for seed in [1, 2, 3]]
    show_fits("`items`, reef photographs, 55,215 answers", runs)


def items_recovery(bench: Bench, replicates: int = 20) -> None:
    """Every model gets the covariate with its item slopes."""
    answers = bench.folder / "answers.csv"
    for model in ["sgp", "1plus", "2plus", "3plus"]:
        found = []
        for seed in range(replicates):
            truth = simulate(answers, seed)
            out = latentmap(bench.folder / "recovery", "items", answers, *COLUMNS, "--model", model, "--cell", 200,
                            "--warmup", 200, "--draws", 200, "--chains", 2).out
            errors = np.array([float(row["difficulty_mean"]) for row in rows(out / "items.csv")]) - truth
            found.append([np.sqrt(np.mean(errors ** 2)),
                          *(float(row[name]) for row in rows(out / "accuracy.csv") for name in ["accuracy", "auc"])])
        for name, own in zip(["difficulty RMSE", "accuracy", "AUC", "LOO accuracy", "LOO AUC"], np.array(found).T):
            show(f"{model}: {name}", list(own), 3, mean=True)
