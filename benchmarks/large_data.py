"""From a large synthetic CSV to a panel's final result: time, memory, growth and accuracy."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import lorenz_widget as lw

COLUMNS = ["income", "wealth"]
SMALL, LARGE, RUNS = 100_000, 1_000_000, 3

FRESH_PROCESS = """
import json, sys, time
from benchmarks.memory import peak_megabytes
import lorenz_widget as lw
start = time.perf_counter()
gini = lw.LorenzPanel(sys.argv[1], ["income", "wealth"], "weight").gini
work = time.perf_counter() - start
peak = peak_megabytes()
print(json.dumps({"work": work, "cpu": time.process_time(), "peak": peak, "gini": gini}))
"""


def survey(rows: int) -> pd.DataFrame:
    """Heavy tails, a tenth without wealth, and weights that vary, beside columns not needed."""
    rng = np.random.default_rng(0)
    scores = rng.multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], rows)
    income, wealth = np.exp([10.8, 11.5] + scores * [1, 2]).T
    return pd.DataFrame(
        {
            "id": np.arange(rows),
            "region": rng.choice(["North", "South", "East", "West"], rows),
            "age": rng.integers(18, 95, rows),
            "income": income.round(2),
            "wealth": (wealth * (rng.random(rows) > 0.1)).round(2),
            "weight": rng.lognormal(5, 0.7, rows).round(4),
        }
    )


def fastest_run(path: Path) -> dict[str, float]:
    # An installed package has its bytecode, even where this environment writes none.
    bytecode = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(path.parent / "bytecode")}
    runs = []
    for _ in range(RUNS):
        start = time.perf_counter()
        command = [sys.executable, "-c", FRESH_PROCESS, str(path)]
        output = subprocess.check_output(command, env=os.environ | bytecode)
        runs.append(json.loads(output) | {"total": time.perf_counter() - start})
    return {key: min(run[key] for run in runs) for key in runs[0]}


def report(title: str, value: float, target: float, unit: str = "") -> None:
    verdict = "met" if value <= target else "MISSED"
    print(f"{title:<62}{value:>9.3g}{unit:<4} target ≤ {target:.3g}{unit}: {verdict}", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large, dressed = (Path(folder) / f"{name}.csv" for name in "abc")
        survey(SMALL).to_csv(small, index=False)
        table = survey(LARGE)
        table.to_csv(large, index=False)
        for name in COLUMNS:
            table[name] = table[name].map("${:,.2f}".format)
        table.to_csv(dressed, index=False)
        few, many, written = map(fastest_run, (small, large, dressed))

    print(f"The fastest of {RUNS} fresh processes; times include starting Python and the import.")
    for title, run in (("plain numbers", many), ("amounts like $1,234.50", written)):
        report(f"A million rows of {title}: time", run["total"], 10, " s")
        report(f"A million rows of {title}: CPU time", run["cpu"], 10, " s")
        report(f"A million rows of {title}: peak memory", run["peak"] / 1e3, 1, " GB")
    report("Their Ginis' difference", abs(written["gini"] - many["gini"]), 1e-9)
    n_log_n = LARGE * math.log(LARGE) / (SMALL * math.log(SMALL))
    report(
        "Time after the import, a million rows over 100,000", many["work"] / few["work"], n_log_n
    )

    allocation = lw.Allocation.from_frame(survey(SMALL), COLUMNS, "weight")
    exact = lw.LorenzMap(allocation, exact=True).gini()
    report("Summary's Gini against the exact one, 100,000 rows", abs(few["gini"] - exact), 5e-4)


if __name__ == "__main__":
    main()
