"""Our frames in PyNite, as an independent check. It takes no arms, shear, pins or springs here."""

import numpy as np

from stabilitylib.mechanics.frame import Frame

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
