"""Runs benchmarks one after another, each in a process of its own."""

import argparse
import subprocess
import sys

SPEED = ["panel", "scenes", "solver", "orders", "large_data", "three_resources", "still"]
LONG = ["what_ifs", "stress", "standard_errors", "dominance"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "names", nargs="*", help=f"by default {', '.join(SPEED)}; also {', '.join(LONG)}"
    )
    names = parser.parse_args().names or SPEED
    if unknown := set(names) - {*SPEED, *LONG}:
        parser.error(f"there is no benchmark named {', '.join(sorted(unknown))}")
    failed = []
    for name in names:
        print(f"\n== {name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode:
            failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
