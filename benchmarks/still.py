"""What the still image adds to displaying a panel, in processor time and in the notebook's size."""

import time

import numpy as np

import lorenz_widget as lw


def skewed(rows: int) -> lw.Allocation:
    return lw.Allocation(np.exp(np.random.default_rng(0).normal(size=(rows, 2)) @ [[1, 1], [0, 1]]))


def main() -> None:
    panels = {
        "The lognormal": lambda: lw.LorenzPanel(),
        "With six pins": lambda: lw.LorenzPanel(preset="paper-dependence"),
        "23,000 synthetic rows": lambda: lw.LorenzPanel(skewed(23_000)),
        "A million synthetic rows": lambda: lw.LorenzPanel(skewed(10**6)),
        "The same, with ρ moved": lambda: lw.LorenzPanel(skewed(10**6), rho=0),
    }
    for name, make in panels.items():
        panel = make()
        times = []
        for _ in range(2):
            start = time.process_time()
            size = len(panel._repr_mimebundle_()[0]["image/png"])
            times.append(time.process_time() - start)
        # The second time, the solves that the live panel needs in any case are done.
        print(f"{name}: {times[0]:.2f} s, then {times[1]:.2f} s; twice {size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
