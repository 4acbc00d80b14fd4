import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from peers import pynite
from pytest import approx

from stabilitylib import InputError, UnstableError
from stabilitylib.mechanics.buckling import buckling
from stabilitylib.mechanics.frame import Frame, rectangle_torsion
from stabilitylib.mechanics.solver import Solver


def chain(count):
    return [(i, i + 1) for i in range(count)]


def cantilever(pieces=1, length=336.0, ei=29000 * 484):
    joints = [(0, z) for z in np.linspace(0, length, pieces + 1)]
    return Solver(Frame.plane(joints, chain(pieces), ea=1e9, ei=ei, fixed=[0]))


def loaded(solver, joints, *components):
    loads = np.zeros((len(solver.frame.joints), 6))
    loads[joints, : len(components)] = components
    return loads


def portal(beam_ei, base=(True,) * 6):
    fixed = np.array([base, base, [False] * 6, [False] * 6])
    joints, members = [(0, 0), (6, 0), (0, 4), (6, 4)], [(0, 2), (1, 3), (2, 3)]
    return Solver(Frame.plane(joints, members, ea=1e12, ei=[1e4, 1e4, beam_ei], fixed=fixed))


def irregular(seed, floors=False):
    """Three storeys on a skew plan, with a missing column and loads on everything."""
    rng = np.random.default_rng(seed)
    plan = np.array([(0, 0), (5, 0), (10, 0), (0, 4), (5, 4), (10, 4)]) + rng.uniform(-1, 1, (6, 2))
    joints = np.array([(x, y, z) for z in (0, 4, 7, 10) for x, y in plan])
    members = [(i, i + 6) for i in range(18) if i != 7]
    beams = [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]
    members += [(a + level, b + level) for level in (6, 12, 18) for a, b in beams]
    ea, gj, ei_y, ei_z = rng.uniform(0.6, 1.4, (4, len(members))) * [[4e6], [2e4], [5e4], [3e4]]
    tied = np.arange(24) // 6 - 1 if floors else -1
    frame = Frame(joints, members, ea=ea, gj=gj, ei_y=ei_y, ei_z=ei_z, fixed=range(6), floors=tied)
    loads = rng.uniform([0, 0, -700, -9, -9, -9], [20, 10, -300, 9, 9, 9], (24, 6))
    return Solver(frame), loads


def in_global_axes(solution):
    axes = solution.solver.members.axes.transpose(2, 0, 1)
    return (solution.end_forces.reshape(-1, 4, 3) @ axes).reshape(-1, 2, 6)


@pytest.mark.parametrize(
    ("load", "moment", "tip"),
    [(0, 336, 0.901), (100, 469, 1.33), (150, 598, 1.75), (200, 848, 2.56)],
)
def test_aisc_cantilever_with_one_member(load, moment, tip):
    solver = cantilever()
    solution = solver.second_order(loaded(solver, 1, 1, 0, -load))
    assert -solution.reactions[0, 4] == approx(moment, rel=0.005)
    assert solution.displacements[1, 0] == approx(tip, rel=0.005)


@given(st.floats(-3, 0.99).filter(lambda share: abs(share) > 1e-6), st.integers(1, 5))
def test_beam_column_in_closed_form(share, pieces):
    solver, u = cantilever(pieces), np.pi / 2 * np.sqrt(complex(share))
    solution = solver.second_order(
        loaded(solver, -1, 1, 0, -share * np.pi**2 * 29000 * 484 / 672**2)
    )
    assert -solution.reactions[0, 4] == approx(336 * (np.tan(u) / u).real, rel=1e-6)


@pytest.mark.parametrize("beam_ei", [1e3, 1.5e4, 1e13])
def test_portal_in_closed_form(beam_ei):
    solver, k = portal(beam_ei), beam_ei / 6 / (1e4 / 4)
    sway = solver.first_order(loaded(solver, [2, 3], 5)).displacements[2, 0]
    assert sway == approx(10 * 4**3 / (12 * 1e4) * (3 * k + 2) / (6 * k + 1), rel=1e-6)


@pytest.mark.parametrize(("second_order", "tolerance"), [(False, 1e-6), (True, 0.005)])
@pytest.mark.parametrize("seed", [1, 2])
def test_against_pynite(seed, second_order, tolerance):
    solver, loads = irregular(seed)
    ours = (solver.second_order if second_order else solver.first_order)(loads)
    moved, forces, reactions = pynite(
        solver.frame, loads, second_order=second_order, pieces=1 + second_order
    )
    for mine, theirs in (
        (ours.displacements, moved),
        (in_global_axes(ours), forces()),
        (ours.reactions, reactions),
    ):
        largest = np.abs(theirs).reshape(-1, 6).max(axis=0)
        assert np.all(np.abs(mine - theirs) <= tolerance * largest)
    if second_order:  # the comparison would mean little if the two orders were alike
        assert ours.displacements[-1, 0] > 1.05 * solver.first_order(loads).displacements[-1, 0]


@given(st.integers(0, 10**6), st.booleans())
def test_reactions_balance_the_loads(seed, floors):
    solver, loads = irregular(seed, floors)
    total = solver.first_order(loads).reactions + loads
    assert total[:, :3].sum(axis=0) == approx(0, abs=1e-5)
    assert (total[:, 3:] + np.cross(solver.frame.joints, total[:, :3])).sum(axis=0) == approx(
        0, abs=1e-4
    )
    assert (solver.second_order(loads).reactions + loads)[:, :3].sum(axis=0) == approx(0, abs=1e-4)


def test_a_rigid_floor_twists_as_in_closed_form():
    joints = [(x, y, z) for z in (0, 3) for x in (-2, 2) for y in (-1, 1)]
    members, floors = [(i, i + 4) for i in range(4)], [-1] * 4 + [0] * 4
    solver = Solver(
        Frame(joints, members, ea=1e6, gj=600, ei_y=900, ei_z=1800, fixed=range(4), floors=floors)
    )
    twist = solver.first_order(loaded(solver, 4, 0, 0, 0, 0, 0, 10)).displacements[4:, 5]
    assert twist == approx(10 / (4 * (600 / 3 + 3 * 900 / 27 * 1 + 3 * 1800 / 27 * 4)))


def test_rigid_arms_are_the_limit_of_stiff_members():
    joints = [(0, 0, 0), (0, 0, 3), (6, 1, 0), (6, 1, 3), (2, 0.5, 3.2)]
    arms = np.zeros((3, 2, 3))
    arms[2, 0] = 2, 0.5, 0.2
    values = {"ea": 1e6, "gj": 5e3, "ei_y": 2e4, "ei_z": 1e4}
    armed = Solver(Frame(joints[:4], [(0, 1), (2, 3), (1, 3)], fixed=[0, 2], arms=arms, **values))
    stiff = {name: value * np.array([1, 1, 1, 1e7]) for name, value in values.items()}
    jointed = Solver(Frame(joints, [(0, 1), (2, 3), (4, 3), (1, 4)], fixed=[0, 2], **stiff))
    ours, limit = (
        each.first_order(loaded(each, 3, 10, 5, -20, 1, 2, 3)) for each in (armed, jointed)
    )
    assert ours.displacements == approx(limit.displacements[:4], rel=1e-5)
    assert ours.reactions == approx(limit.reactions[:4], rel=1e-5)


@pytest.mark.parametrize("pieces", [1, 7])
def test_euler_load_and_mode(pieces):
    solver = cantilever(pieces, 10, 1e4)
    result = buckling(solver, loaded(solver, -1, 0, 0, -1))
    assert result.factor == approx(np.pi**2 * 1e4 / 400, rel=2e-5)
    assert result.mode[:, 0] == approx(1 - np.cos(np.linspace(0, np.pi / 2, pieces + 1)), abs=1e-3)


def test_other_buckling_loads_in_closed_form():
    heavy = cantilever(200, 10, 1e4)
    weights = loaded(heavy, slice(1, None), 0, 0, -1 / 200)
    weights[-1] /= 2
    assert buckling(heavy, weights).factor == approx(7.837 * 1e4 / 100, rel=1e-3)  # Greenhill
    stiff_beam = portal(1e11)
    assert buckling(stiff_beam, loaded(stiff_beam, [2, 3], 0, 0, -1)).factor == approx(
        np.pi**2 * 1e4 / 16, rel=1e-4
    )


@pytest.mark.parametrize(("top_turns", "factor"), [(True, 20.1907), (False, 4 * np.pi**2)])
def test_buckling_between_held_ends(top_turns, factor):
    fixed = [[True] * 6, [True, True, False, True, not top_turns, True]]
    solver = Solver(Frame.plane([(0, 0), (0, 1)], [(0, 1)], ea=1e6, ei=1, fixed=fixed))
    assert buckling(solver, loaded(solver, 1, 0, 0, -1)).factor == approx(factor, rel=2e-5)
    with pytest.raises(UnstableError, match="past buckling"):
        solver.second_order(loaded(solver, 1, 0, 0, -1.01 * factor))


@given(st.integers(0, 10**6), st.booleans())
def test_the_critical_factor_is_where_the_stiffness_is_lost(seed, floors):
    solver, loads = irregular(seed, floors)
    tension = buckling(solver, loads).factor * solver.first_order(loads).tension
    assert solver.factorise(solver.members.moduli(0.9999 * tension)) is not None
    assert solver.factorise(solver.members.moduli(1.0001 * tension)) is None


@pytest.mark.parametrize("times", [1.001, 2, 9.5, 20, 1000])
@pytest.mark.parametrize("upright", [True, False])
def test_past_buckling_even_with_no_sideways_load(times, upright):
    end, load = ((0, 10), (0, 0, -1)) if upright else ((10, 0), (-1, 0, 0))
    solver = Solver(Frame.plane([(0, 0), end], [(0, 1)], ea=1e9, ei=1e4, fixed=[0]))
    with pytest.raises(UnstableError):
        solver.second_order(loaded(solver, 1, *load) * times * np.pi**2 * 1e4 / 400)


def test_a_finely_divided_member_is_no_mechanism():
    solver = cantilever(2000, 10, 1e4)
    assert solver.first_order(loaded(solver, -1, 3)).displacements[-1, 0] == approx(0.1, rel=1e-6)
    tip = solver.second_order(loaded(solver, -1, 3, 0, -100)).displacements[-1, 0]
    assert tip == approx(0.3 * (np.tan(1) - 1), rel=1e-6)


def test_mechanisms():
    pin, roller = [True, True, True, True, False, True], [False, True, True, True, False, True]
    with pytest.raises(UnstableError, match="mechanism"):
        Solver(Frame.plane([(0, 0), (0, 3)], [(0, 1)], ea=1, ei=1, fixed=[pin, [False] * 6]))
    with pytest.raises(UnstableError, match="mechanism"):
        portal(1e4, roller)
    with pytest.raises(UnstableError, match=r"joint at \(5, 0, 5\)"):
        Solver(Frame.plane([(0, 0), (0, 3), (5, 5)], [(0, 1)], ea=1, ei=1, fixed=[0]))
    pinned = portal(1e13, pin)
    assert pinned.first_order(loaded(pinned, [2, 3], 5)).displacements[2, 0] == approx(
        5 * 64 / 3e4, rel=1e-6
    )


def test_a_leaning_column_is_held_by_the_floor():
    fixed = [[True] * 6, [True, True, True, True, False, True], [False] * 6, [False] * 6]
    joints = [(0, 0), (5, 0), (0, 3), (5, 3)]
    solver = Solver(
        Frame.plane(
            joints, [(0, 2), (1, 3)], ea=1e9, ei=[900, 1e5], fixed=fixed, floors=[-1, -1, 0, 0]
        )
    )
    assert buckling(solver, loaded(solver, 3, 0, 0, -1)).factor == approx(3 * 900 / 9, rel=1e-4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ei": 0}, "greater than 0"),
        ({"members": [(0, 2)]}, "between 0 and 1"),
        ({"members": [(0, 1), (1, 1)]}, "no length"),
    ],
)
def test_bad_frames(change, message):
    with pytest.raises(InputError, match=message):
        Solver(
            Frame.plane(
                **{"joints": [(0, 0), (0, 3)], "members": [(0, 1)], "ea": 1, "ei": 1, "fixed": [0]}
                | change
            )
        )


def test_torsion_constant_against_timoshenkos_table():
    assert rectangle_torsion(1, [1, 2, 10]) == approx([0.1406, 0.458, 3.12], rel=0.005)


@pytest.mark.parametrize("top", [(0, 1e-8), (0, 0.01), (-0.01, 0.02), (0.1, -0.1)])
def test_a_nearly_plumb_column_keeps_its_axes(top):
    column = Frame([(0, 0, 0), (*top, 4)], [(0, 1)], ea=2e6, gj=5e3, ei_y=9e4, ei_z=1e4, fixed=[0])
    loads = np.zeros((2, 6))
    loads[1, :2] = 10
    sways = Solver(column).first_order(loads).displacements[1, :2]
    assert sways == approx(10 * 4**3 / (3 * np.array([9e4, 1e4])), rel=0.01)


@pytest.mark.parametrize(("component", "name"), [(1, "Fy"), (3, "Mx"), (5, "Mz")])
def test_a_plane_frame_refuses_a_load_out_of_its_plane(component, name):
    solver = Solver(Frame.plane([(0, 0), (0, 4)], [(0, 1)], ea=2e6, ei=9e3, fixed=[0]))
    loads = np.zeros((2, 6))
    loads[1, [0, component]] = 10, -600
    for analyse in (solver.first_order, solver.second_order):
        with pytest.raises(InputError, match=f"joint 1 has the load {name}"):
            analyse(loads)


@pytest.mark.parametrize("gap", [0, 1e-4])
def test_coincident_joints_draw_a_warning(gap):
    joints = [(0, 0), (0, 3), (5, 3), (5, 0), (5 + gap, 3)]
    with pytest.warns(UserWarning, match="joints 2 and 4 are at one point"):
        Frame.plane(joints, [(0, 1), (1, 2), (3, 4)], ea=2e6, ei=9e3, fixed=[0, 3])
