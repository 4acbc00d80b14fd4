"""Our frames in PyNite and OpenSeesPy, as independent checks. Neither takes rigid arms here."""

import os

import numpy as np

from stabilitylib.mechanics.frame import Frame
from stabilitylib.mechanics.members import Members

MODULUS = 3e7  # any E serves: the sections follow from EA, GJ and EI


def pynite(frame: Frame, loads, *, second_order=False, pieces=1):
    """Return displacements, end forces in global axes, and reactions. PyNite has no rigid floors.

    Its geometric stiffness is that of a cubic element, so `pieces` divides each member.
    """
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("concrete", MODULUS, MODULUS, 0.2, 0)
    # PyNite's vertical is Y: its (X, Y, Z) are our (y, z, x).
    theirs, ours = [1, 2, 0, 4, 5, 3], [2, 0, 1, 5, 3, 4]
    for joint, place in enumerate(frame.joints):
        model.add_node(f"{joint}", *place[theirs[:3]].tolist())
        if frame.fixed[joint].any():
            model.def_support(f"{joint}", *frame.fixed[joint, theirs].tolist())
        for name, load in zip(
            ("FX", "FY", "FZ", "MX", "MY", "MZ"), loads[joint, theirs], strict=True
        ):
            if load:
                model.add_node_load(f"{joint}", name, float(load))
    for member, (first, last) in enumerate(frame.members):
        area, torsion, about_y, about_z = (frame.stiffness[member] / MODULUS).tolist()
        span = frame.joints[last] - frame.joints[first]
        # Its local z is our local y for a beam, and our global x for a column.
        inertias = (about_z, about_y) if span[:2].any() else (about_y, about_z)
        model.add_section(f"{member}", area, *inertias, torsion)
        names = [f"{first}", *(f"{member}.{i}" for i in range(1, pieces)), f"{last}"]
        for i in range(1, pieces):
            model.add_node(
                names[i], *(frame.joints[first] + span * i / pieces)[theirs[:3]].tolist()
            )
        for i in range(pieces):
            model.add_member(f"{member}/{i}", names[i], names[i + 1], "concrete", f"{member}")
    (model.analyze_PDelta if second_order else model.analyze_linear)(check_stability=False)

    def at_joints(*names):
        nodes = [model.nodes[f"{joint}"] for joint in range(len(frame.joints))]
        return np.array([[getattr(node, name)["Combo 1"] for name in names] for node in nodes])[
            :, ours
        ]

    def end_forces():
        return np.array(
            [
                [
                    model.members[f"{m}/{i}"].F().reshape(2, 6)[end, ours]
                    for end, i in ((0, 0), (1, pieces - 1))
                ]
                for m in range(len(frame.members))
            ]
        )

    movements = at_joints("DX", "DY", "DZ", "RX", "RY", "RZ")
    return movements, end_forces, at_joints("RxnFX", "RxnFY", "RxnFZ", "RxnMX", "RxnMY", "RxnMZ")


def opensees(frame: Frame, loads, *, system, numberer, algorithm="Linear"):
    """Return a function that builds and solves the model, and returns the top joint's ux.

    The lists are prepared beforehand, so that only OpenSeesPy's own calls are timed. Any
    algorithm but Linear gives a P-Δ analysis.
    """
    import openseespy.opensees as ops

    # Even tags leave room for each floor's master in the middle of its floor.
    tags = 2 * np.arange(1, len(frame.joints) + 1)
    nodes = list(zip(tags.tolist(), frame.joints.tolist(), strict=True))
    supports = tags[frame.fixed.all(axis=1)].tolist()
    floors = [
        (
            int(tags[on][on.sum() // 2]) + 1,
            frame.joints[on].mean(axis=0).tolist(),
            tags[on].tolist(),
        )
        for on in (frame.floors == floor for floor in range(frame.floors.max() + 1))
    ]
    is_column = np.abs(Members(frame).axes[0, 2]) > 0.5
    elements = [
        (*ends, area, MODULUS, MODULUS, *section, 1 if column else 2)
        for ends, (area, *section), column in zip(
            tags[frame.members].tolist(),
            (frame.stiffness / MODULUS).tolist(),
            is_column,
            strict=True,
        )
    ]
    forces = [
        (int(tag), *load.tolist()) for tag, load in zip(tags, loads, strict=True) if load.any()
    ]

    ops.logFile(os.devnull, "-noEcho")  # set-ups that do not converge are simply passed over

    def run():
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for tag, place in nodes:
            ops.node(tag, *place)
        for tag in supports:
            ops.fix(tag, 1, 1, 1, 1, 1, 1)
        for master, place, tied in floors:
            ops.node(master, *place)
            ops.fix(master, 0, 0, 1, 1, 1, 0)
            ops.rigidDiaphragm(3, master, *tied)
        ops.geomTransf("Linear" if algorithm == "Linear" else "PDelta", 1, -1, 0, 0)
        ops.geomTransf("Linear", 2, 0, 0, 1)
        for tag, element in enumerate(elements, start=1):
            ops.element("elasticBeamColumn", tag, *element)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        for force in forces:
            ops.load(*force)
        ops.constraints("Transformation" if floors else "Plain")
        ops.numberer(numberer)
        ops.system(system)
        ops.test("RelativeNormUnbalance", 1e-6, 50)
        ops.algorithm(algorithm)
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        return np.nan if ops.analyze(1) else ops.nodeDisp(int(tags[-1]), 1)

    return run
