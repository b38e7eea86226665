"""R's posterior package reads draws.csv, and gets our summary from it."""
import pytest

from support import rows, run

SUMMARISE = """
files <- commandArgs(TRUE)
draws <- posterior::as_draws_df(read.csv(files[1], check.names = FALSE))
bounds <- function(x) posterior::quantile2(x, c(0.025, 0.975))
summary <- posterior::summarise_draws(draws, "mean", "sd", "median", bounds, "rhat", "ess_bulk", "ess_tail")
write.csv(lapply(summary, as.vector), files[2])
"""


def test_summary_is_what_r_computes(mapped, tmp_path):
    (tmp_path / "summarise.R").write_text(SUMMARISE)
    run("Rscript", tmp_path / "summarise.R", mapped / "draws.csv", tmp_path / "r.csv")
    ours, theirs = rows(mapped / "summary.csv"), rows(tmp_path / "r.csv")
    assert [row.pop("variable") for row in ours] == [row["variable"] for row in theirs]
    for our, their in zip(ours, theirs):
        for column, value in our.items():
            assert float(value) == pytest.approx(float(their[column]), rel=1e-5), column
