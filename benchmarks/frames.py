"""Our frame solver against OpenSeesPy and PyNite, and how it scales."""

import tracemalloc
from functools import partial
from itertools import product
from time import perf_counter
from unittest.mock import patch

from opensees_peer import opensees
from peers import pynite
from scipy.linalg import lapack
from timing import best_times, verdict

from stabilitylib.building.building_file import changed, read_building
from stabilitylib.checking.analysis import Analysis
from stabilitylib.files.bundled import EXAMPLES
from stabilitylib.mechanics.frame import Frame
from stabilitylib.mechanics.solver import Solver

# Synthetic: 30 storeys of 30 columns.
TOWER = changed(
    read_building(EXAMPLES / "tower.toml"),
    storeys={"count": 30},
    grid={"x": [0, 5, 10, 15, 20, 25], "y": [0, 6, 12, 18, 24]},
    columns={"bx": 0.7, "by": 0.7},
)
TOLERANCES = {"first_order": 1e-6, "second_order": 5e-3}


def ours(building, order):
    """From the description to the top joint's ux."""
    analysis = Analysis(building)
    return getattr(analysis.solver, order)(analysis.design_loads("+x")).displacements[-1, 0]


def fastest_opensees(frame, loads, order, expected):
    """Return the quickest set-up that agrees with us, and its name."""
    systems = ("ProfileSPD", "BandSPD", "SparseSYM", "UmfPack")
    algorithms = (
        ["Linear"] if order == "first_order" else ["Newton", "ModifiedNewton", "KrylovNewton"]
    )
    timed = []
    for system, numberer, algorithm in product(systems, ("Plain", "RCM"), algorithms):
        run = opensees(frame, loads, system=system, numberer=numberer, algorithm=algorithm)
        if (gap := abs(run()[0, 0] / expected - 1)) < TOLERANCES[order]:
            name = f"{system}, {numberer}, {algorithm}; agrees to {gap:.0e}"
            timed.append((best_times(run, repeats=2)[0], name, run))
    if not timed:
        raise SystemExit(f"no OpenSeesPy set-up agrees with us in {order}")
    finalists = sorted(timed)[:4]
    times = best_times(*(run for _, _, run in finalists), repeats=7)
    _, name, run = finalists[times.index(min(times))]
    return run, name


def lapack_share(task):
    spent = 0.0

    def clocked(routine, *arguments, **options):
        nonlocal spent
        start = perf_counter()
        result = routine(*arguments, **options)
        spent += perf_counter() - start
        return result

    with patch.multiple(
        lapack, dpbtrf=partial(clocked, lapack.dpbtrf), dpbtrs=partial(clocked, lapack.dpbtrs)
    ):
        total = sum(best_times(task, repeats=1)[0] for _ in range(20))
    return spent / total


def peak_memory(task):
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def rebuilt(frame, *, floors):
    ea, gj, ei_y, ei_z = frame.stiffness.T
    return Frame(
        frame.joints,
        frame.members,
        ea=ea,
        gj=gj,
        ei_y=ei_y,
        ei_z=ei_z,
        fixed=frame.fixed,
        floors=floors,
    )


def from_arrays(frame, floors, loads, order):
    """From lists of joints, members and loads, as the peers start, to the top joint's ux."""
    return getattr(Solver(rebuilt(frame, floors=floors)), order)(loads).displacements[-1, 0]


def with_rigid_floors(frame, loads):
    print("30 storeys of 30 columns, rigid floors, model building included")
    for order in TOLERANCES:
        task = partial(from_arrays, frame, frame.floors, loads, order)
        peer, name = fastest_opensees(frame, loads, order, task())
        mine, whole, theirs = best_times(task, partial(ours, TOWER, order), peer, repeats=30)
        print(f"  {order}: OpenSeesPy {1000 * theirs:.0f} ms ({name})")
        print(
            f"    ours {1000 * mine:.1f} ms, {lapack_share(task):.0%} in LAPACK: "
            f"{theirs / mine:.1f} times faster",
            verdict(theirs >= 5 * mine),
        )
        print(
            f"    with the layout and loads worked out too, {1000 * whole:.1f} ms: "
            f"{theirs / whole:.1f} times"
        )


def without_rigid_floors(tied, loads):
    print("The same without rigid floors, which PyNite lacks")
    frame = rebuilt(tied, floors=-1)
    for order, tolerance in TOLERANCES.items():
        task = partial(from_arrays, frame, -1, loads, order)
        start = perf_counter()
        answer = pynite(frame, loads, second_order=order == "second_order")[0][-1, 0]
        slow = perf_counter() - start
        if abs(answer / task() - 1) > tolerance:
            raise SystemExit(f"PyNite disagrees in {order}")
        mine, theirs = best_times(task, fastest_opensees(frame, loads, order, task())[0])
        print(
            f"  {order}: ours {1000 * mine:.0f} ms, OpenSeesPy {1000 * theirs:.0f} ms, PyNite "
            f"{slow:.1f} s"
        )


def scaling():
    light = changed(TOWER, loads={"dead": 0.1, "live": 0}, storeys={"height": 1.3})
    # Under full wind the tall one sways by metres, and takes more iterations than the short one.
    for name, wind in (("light", {"v0": 10, "drag_x": 0.1}), ("full", {})):
        print(f"From 30 to 300 storeys, with light floors so that both stand, in {name} wind")
        pair = [changed(light, wind=wind, storeys={"count": count}) for count in (30, 300)]
        for order in TOLERANCES:
            tasks = [partial(ours, building, order) for building in pair]
            (quick, slow), (small, large) = best_times(*tasks, repeats=15), map(peak_memory, tasks)
            time, memory = slow / quick, large / small
            print(
                f"  {order}: {time:.1f} times the time, {memory:.1f} times the memory",
                verdict(max(time, memory) <= 12),
            )


if __name__ == "__main__":
    analysis = Analysis(TOWER)
    model = analysis.solver.frame, analysis.design_loads("+x")
    with_rigid_floors(*model)
    without_rigid_floors(*model)
    scaling()
