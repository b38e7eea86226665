"""How well the default panel's factors summarise three real panels, beside principal components."""
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from measure import Bench, Run, latentmap, rows, show, show_fits

FACTORS = 2


class Panel(NamedTuple):
    """A folder of the shared data, and how to read it."""
    name: str
    table: str
    regions: str
    id: str
    variables: list[str]
    logged: list[str]


PANELS = [
    Panel("us_south_counties", "panel.csv", "counties.gpkg", "FIPS", "FP MFIL GI DNL UE DV MA FH HR".split(), []),
    Panel("europe_health", "panel.csv", "countries.geojson", "iso3",
          "life_exp_f life_exp_m neonatal_mort tb_incidence suicide doctors health_gdp_pct out_of_pocket_pct".split(),
          []),
    Panel("us_states_production", "production.gpkg", "production.gpkg", "fips",
          "hwy water util pc gsp emp unemp".split(), "hwy water util pc gsp emp".split()),
]


def read_rows(path: Path) -> list[Any]:
    if path.suffix == ".csv":
        return rows(path)
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        database.row_factory = sqlite3.Row
        return database.execute("select * from panel").fetchall()


def standardised(panel: Panel, table: list[Any]) -> Any:
    """By row and variable: less the mean of the row's year, over the sd of all rows, and NaN where missing."""
    values = np.array([[float(row[name] or "nan") for name in panel.variables] for row in table])
    logged = np.isin(panel.variables, panel.logged)
    values[:, logged] = np.log(values[:, logged])
    years = np.array([row["year"] for row in table])
    for year in set(years):
        values[years == year] -= np.nanmean(values[years == year], 0)
    return values / np.nanstd(values, 0)


def means(path: Path) -> Any:
    return np.array([[float(row[f"factor{j + 1}_mean"]) for j in range(FACTORS)] for row in rows(path)])


def shares(values: Any, fit: Run) -> dict[str, float]:
    """The shares of the complete rows' sum of squares that are explained. scores.csv has the rows of the input."""
    complete = ~np.isnan(values).any(1)
    values, scores = values[complete], means(fit.out / "scores.csv")[complete]
    axes = np.linalg.svd(values, full_matrices=False)[2][:FACTORS]
    fitted = {"principal components": values @ axes.T @ axes,
              "a regression on the mean scores": scores @ np.linalg.lstsq(scores, values, rcond=None)[0],
              "the loadings times the scores": scores @ means(fit.out / "loadings.csv").T}
    return {name: 1 - ((values - own) ** 2).sum() / (values ** 2).sum() for name, own in fitted.items()}


def panel_summary(bench: Bench) -> None:
    for panel in PANELS:
        folder = bench.shared / "data" / panel.name
        fit = latentmap(bench.folder / panel.name, "panel", folder / panel.table, "--items", ",".join(panel.variables),
                        "--id", panel.id, "--time", "year", "--regions", folder / panel.regions, "--factors", FACTORS,
                        *(["--log", ",".join(panel.logged)] if panel.logged else []))
        show_fits(f"`panel` of {panel.name}, {FACTORS} factors", [fit])
        found = shares(standardised(panel, read_rows(folder / panel.table)), fit)
        components = found.pop("principal components")
        show("Share of the variance explained by principal components", [components], 3)
        for name, share in found.items():
            show(f"By {name}", [share], 3)
            show("As a share of the components'", [share / components], 3)
