"""Two published frames, in kip and in. Their figures are second-hand."""

from itertools import pairwise

import numpy as np
from pytest import approx

from stabilitylib.mechanics.buckling import buckling
from stabilitylib.mechanics.frame import Frame
from stabilitylib.mechanics.solver import Solver
from stabilitylib.mechanics.vibration import vibration


def ziemians_frame(lean):
    """Frame 9 of Ziemian and Ziemian (2021), doi:10.17632/39sjhchwtx.1, CC BY 4.0."""
    xs, zs = (0, 240, 816), (0, 240, 420)
    columns = [[(4.44, 48), (38.8, 1530), (35.3, 1380)], [(3.84, 39.6), (35.3, 1380), (32.0, 1240)]]
    beams = [[(24.8, 2850), (50.1, 10500)], [(13.0, 843), (30.0, 3620)]]
    down = [0, 0, 0, 25.363, 86.234, 60.871, 11.836, 40.243, 28.407]
    on_beams = [[50.726, 121.74], [23.672, 56.813]]
    joints, members, sections = [(x, z) for z in zs for x in xs], [], []
    for storey in (0, 1):
        members += [(3 * storey + i, 3 * storey + 3 + i) for i in range(3)]
        sections += columns[storey]
        for bay in (0, 1):
            chain = [
                3 * storey + 3 + bay,
                *range(len(joints), len(joints) + 3),
                3 * storey + 4 + bay,
            ]
            joints += [(x, zs[storey + 1]) for x in np.linspace(*xs[bay : bay + 2], 5)[1:-1]]
            down += [on_beams[storey][bay]] * 3
            members += pairwise(chain)
            sections += [beams[storey][bay]] * 4
    pinned, loads = np.zeros((len(joints), 6), dtype=bool), np.zeros((len(joints), 6))
    pinned[:3, :3], loads[:, 2] = True, np.negative(down)
    area, inertia = 23_200 * np.array(sections).T
    leaning = [(x + lean * z, z) for x, z in joints]
    return Solver(Frame.plane(leaning, members, ea=area, ei=inertia, fixed=pinned)), loads


def test_ziemians_frame_9():
    assert buckling(*ziemians_frame(0)).factor == approx(2.616, abs=0.003)
    solver, loads = ziemians_frame(1 / 500)
    assert solver.first_order(loads).displacements[[3, 6], 0] == approx(
        [-0.26851, -0.51987], rel=1e-3
    )


def test_the_seven_storey_frame_of_csi():
    """SAP2000, example 1-022."""
    z = np.cumsum([0, 162, 162, 156, 156, 156, 156, 156])
    sizes = [(84.4, 3910), (72.3, 3230), (62.1, 2670), (51.7, 2150)]
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3
    members, sections = [], []
    for storey, inner in enumerate([0, 0, 0, 1, 1, 2, 2]):
        low, high = 3 * storey, 3 * storey + 3
        members += [(low + i, high + i) for i in range(3)] + [
            (high, high + 1),
            (high + 1, high + 2),
        ]
        sections += [sizes[inner + 1], sizes[inner], sizes[inner + 1], *[beams[storey]] * 2]
    area, inertia = 29_500 * np.array(sections).T
    joints, floors = [(x, level) for level in z for x in (0, 360, 720)], np.arange(24) // 3 - 1
    solver = Solver(
        Frame.plane(joints, members, ea=area, ei=inertia, fixed=[0, 1, 2], floors=floors)
    )
    loads = np.zeros((24, 6))
    loads[3::3, 0] = 2.5, 5, 7.5, 10, 12.5, 15, 20
    assert solver.first_order(loads).displacements[-1, 0] == approx(1.45076, abs=1e-5)
    periods = vibration(solver, (floors >= 0) * 0.49 / 3, rounds=7).periods
    assert periods[:3] == approx([1.2732, 0.4313, 0.2420], abs=1e-4)


def test_a_column_on_a_rotational_spring():
    # It buckles where u·tan(u) = k·L/EI, with u = L·√(P/EI).
    held, springs, loads = np.zeros((2, 6), dtype=bool), np.zeros((2, 6)), np.zeros((2, 6))
    held[0], springs[0, 3:5], loads[1, 2] = [1, 1, 1, 0, 0, 1], 5000, -1
    frame = Frame(
        [(0, 0, 0), (0, 0, 4)],
        [(0, 1)],
        ea=1e8,
        gj=1e6,
        ei_y=1e4,
        ei_z=2e4,
        fixed=held,
        springs=springs,
    )
    u = 4 * np.sqrt(buckling(Solver(frame), loads).factor / 1e4)
    assert u * np.tan(u) == approx(2, rel=1e-4)
