"""The whole check of 30 storeys of 30 columns, against two linear analyses in OpenSeesPy."""

import subprocess
import sys

from frames import TOWER, fastest_opensees, ours
from timing import best_times, verdict

from stabilitylib import check
from stabilitylib.checking.analysis import Analysis

# The peak of a fresh process, libraries included. Linux only.
MEMORY = """
import pathlib, re, sys, stabilitylib
from stabilitylib.building.description import Building
stabilitylib.check(Building.model_validate_json(sys.argv[1]))
print(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
"""

if __name__ == "__main__":
    analysis = Analysis(TOWER)
    model = analysis.solver.frame, analysis.design_loads("+x")
    peer, _ = fastest_opensees(*model, "first_order", ours(TOWER, "first_order"))
    mine, theirs = best_times(lambda: check(TOWER), peer, repeats=15)
    print(
        f"check: {1000 * mine:.0f} ms, or {mine / theirs:.2f} linear analyses in OpenSeesPy",
        verdict(mine <= 2 * theirs),
    )
    if sys.platform == "linux":
        peak = (
            int(subprocess.check_output([sys.executable, "-c", MEMORY, TOWER.model_dump_json()]))
            / 1000
        )
        print(f"peak memory: {peak:.0f} MB", verdict(peak < 300))
