"""The population study, and the redraw of the explorer's panel."""

import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import psutil
from timing import best_times, verdict

from stabilitylib.correlation.fits import fit
from stabilitylib.correlation.pairs import Basis, carmo_pairs, correct
from stabilitylib.display.correlations import estimate_view


def redraw():
    estimate_view(fit(correct(carmo_pairs(), Basis.of(35, 0.6)), "cubic"), 0.7, "C35")


def study(out, buildings):
    """Return the seconds, and the memory of all processes in MB sampled twice a second."""
    start, samples = perf_counter(), []
    words = ["study", "--buildings", buildings, "--seed", 1, "--workers", 2, "--out", out]
    process = psutil.Popen(
        [sys.executable, "-m", "stabilitylib", *map(str, words)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while process.poll() is None:
        try:
            samples.append(
                sum(p.memory_info().rss for p in [process, *process.children(True)]) / 1e6
            )
            process.wait(0.5)
        except (psutil.TimeoutExpired, psutil.NoSuchProcess):
            continue
    if not Path(out).exists() or len(Path(out).read_bytes().splitlines()) != buildings + 1:
        raise SystemExit("the study failed")
    return perf_counter() - start, samples


if __name__ == "__main__":
    (seconds,) = best_times(redraw, repeats=10)
    print(f"panel redraw: {1000 * seconds:.0f} ms", verdict(seconds < 0.2))
    with tempfile.TemporaryDirectory() as folder:
        seconds, memory = study(sys.argv[1] if sys.argv[1:] else Path(folder, "study.csv"), 10_000)
    early, late = max(memory[: len(memory) // 5]), max(memory)
    print(f"10,000 buildings on two workers: {seconds:.0f} s", verdict(seconds < 120))
    print(
        f"peak memory: {early:.0f} MB in the first fifth, {late:.0f} MB in all",
        verdict(late < 1.1 * early),
    )
