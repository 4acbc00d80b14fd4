"""The cost of a report over bare papermill, of starting a command, and of a million estimates."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_times, verdict

from stabilitylib import estimate
from stabilitylib.files.bundled import EXAMPLES
from stabilitylib.reporting.catalog import find_notebooks


def run(folder: str, *words: object) -> None:
    command = [sys.executable, "-m", *map(str, words)]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


def start_up(folder: str) -> None:
    bare = partial(
        subprocess.run, [sys.executable, "-c", "import numpy, scipy.linalg, scipy.sparse"]
    )
    estimating = ["estimate", "--alpha", 0.7, "--fck", 30, "--f-req", 0.6]
    for words in (
        ["check", EXAMPLES / "tower.toml"],
        ["check", EXAMPLES / "storeys.csv"],
        estimating,
        [*estimating, "--shape", 0.5],
    ):
        least, ours = best_times(bare, partial(run, folder, "stabilitylib", *words), repeats=7)
        name = f"{words[0]} … {Path(str(words[-1])).name}"
        print(
            f"{name}: {ours:.2f} s, or {ours / least:.1f} bare imports", verdict(ours <= 3 * least)
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for path in find_notebooks(sys.argv[1:]):
            bare, ours = best_times(
                partial(run, folder, "papermill", path, "bare.ipynb"),
                partial(run, folder, "stabilitylib", "report", path),
                repeats=3,
            )
            ratio = ours / bare
            print(
                f"{path.stem:28} papermill {bare:5.1f} s, report {ours:5.1f} s: {ratio:.2f} times",
                verdict(ratio <= 1.2),
            )
        print(f"--help: {best_times(partial(run, folder, 'stabilitylib', '--help'))[0]:.2f} s")
        start_up(folder)
    rng = np.random.default_rng(0)
    inputs = rng.uniform([0.5, 20, 0.5], [0.9, 90, 0.8], (1_000_000, 3)).T
    (seconds,) = best_times(partial(estimate, *inputs))
    print(
        f"1,000,000 estimates, each with its own fck and F_Req: {seconds:.2f} s",
        verdict(seconds < 1),
    )


if __name__ == "__main__":
    main()
