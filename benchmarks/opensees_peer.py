"""Our frames in OpenSeesPy. Its commands are listed beforehand, so that only they are timed."""

import os

import numpy as np
import openseespy.opensees as ops

from stabilitylib.mechanics.members import Members

MODULUS = 3e7  # any E serves: the sections follow from EA, GJ and EI
STIFF = 1e4  # m² and m⁴, of a bar that stands for a rigid arm

ops.logFile(os.devnull, "-noEcho")  # set-ups that do not converge are simply passed over


def tag_of(joint):
    """Even tags leave room for each floor's master in the middle of its floor."""
    return 2 * (int(joint) + 1)


class Commands:
    """The calls that build one frame, with P-Δ in its upright members or without."""

    def __init__(self, frame, *, second_order):
        self.frame, self.calls, self._transforms = frame, [], {}
        self._last_tag = tag_of(len(frame.joints))
        for joint, place in enumerate(frame.joints.tolist()):
            self._add(ops.node, tag_of(joint), *place)
        self._supports()
        self._floors()
        members = Members(frame)
        for member, axes in enumerate(members.axes.transpose(2, 0, 1)):
            kind = "PDelta" if second_order and abs(axes[0, 2]) > 0.5 else "Linear"
            self._member(member, kind, axes[2].tolist(), members.length[member])

    def build(self):
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for command, arguments in self.calls:
            command(*arguments)

    def _add(self, command, *arguments):
        self.calls.append((command, arguments))

    def _new_tag(self):
        self._last_tag += 1
        return self._last_tag

    def _supports(self):
        frame = self.frame
        for joint in np.flatnonzero(frame.fixed.any(axis=1)):
            self._add(ops.fix, tag_of(joint), *frame.fixed[joint].astype(int).tolist())
        for joint in np.flatnonzero(frame.springs.any(axis=1)):
            ground, sprung = self._new_tag(), np.flatnonzero(frame.springs[joint])
            self._add(ops.node, ground, *frame.joints[joint].tolist())
            self._add(ops.fix, ground, 1, 1, 1, 1, 1, 1)
            materials = [self._new_tag() for _ in sprung]
            for tag, stiffness in zip(materials, frame.springs[joint, sprung], strict=True):
                self._add(ops.uniaxialMaterial, "Elastic", tag, stiffness)
            cos, sin = np.cos(frame.spring_angles[joint]), np.sin(frame.spring_angles[joint])
            options = ("-mat", *materials, "-dir", *(sprung + 1).tolist())
            turned = ("-orient", cos, sin, 0.0, -sin, cos, 0.0)
            self._add(ops.element, "zeroLength", ground, ground, tag_of(joint), *options, *turned)

    def _floors(self):
        for floor in range(self.frame.floors.max() + 1):
            joints = np.flatnonzero(self.frame.floors == floor)
            master = tag_of(joints[len(joints) // 2]) + 1
            places = self.frame.joints[joints]
            self._add(ops.node, master, *places[:, :2].mean(axis=0), places[0, 2])
            self._add(ops.fix, master, 0, 0, 1, 1, 1, 0)
            self._add(ops.rigidDiaphragm, 3, master, *map(tag_of, joints))

    def _transform(self, kind, z_axis, arms=()):
        key = kind, *z_axis, *(("-jntOffset", *arms) if any(arms) else ())
        if key not in self._transforms:
            self._transforms[key] = len(self._transforms) + 1
            self._add(ops.geomTransf, kind, self._transforms[key], *key[1:])
        return self._transforms[key]

    def _member(self, member, kind, z_axis, length):
        frame = self.frame
        area, *inertias = (frame.stiffness[member] / MODULUS).tolist()
        ends, shear = list(map(tag_of, frame.members[member])), frame.shear[member]
        if frame.floors[frame.members[member]].std() == 0 or not shear.any():
            transform = self._transform(kind, z_axis, frame.arms[member].ravel().tolist())
            pins = int(frame.pinned[member] @ [1, 2])
            values = (
                area,
                MODULUS,
                MODULUS,
                *inertias,
                transform,
                *(["-releasey", pins] * bool(pins)),
            )
            self._add(ops.element, "elasticBeamColumn", self._new_tag(), *ends, *values)
            return
        # The element with shear ignores offsets, so stiff bars stand for its arms.
        for end in np.flatnonzero(frame.arms[member].any(axis=1)):
            tag, joint = self._new_tag(), frame.members[member, end]
            self._add(ops.node, tag, *(frame.joints[joint] + frame.arms[member, end]).tolist())
            values = STIFF, MODULUS, MODULUS, *[STIFF] * 3, self._transform("Linear", [0, 0, 1])
            self._add(ops.element, "elasticBeamColumn", tag, ends[end], tag, *values)
            ends[end] = tag
        in_shear = (length / (MODULUS * shear[::-1])).tolist()
        values = MODULUS, MODULUS, area, *inertias, *in_shear, self._transform(kind, z_axis)
        self._add(ops.element, "ElasticTimoshenkoBeam", self._new_tag(), *ends, *values)


def opensees(frame, *cases, system, numberer, algorithm="Linear", masses=None):
    """Return a function that builds the model once, and solves it for each set of loads.

    That returns the top joint's (ux, uy) by case. Any algorithm but Linear gives a P-Δ analysis.
    With masses it also finds three periods.
    """
    is_linear = algorithm == "Linear"
    commands, top = Commands(frame, second_order=not is_linear), tag_of(len(frame.joints) - 1)
    patterns = [
        [(tag_of(joint), *load.tolist()) for joint, load in enumerate(loads) if load.any()]
        for loads in cases
    ]

    def run():
        commands.build()
        ops.timeSeries("Constant", 1)
        ops.constraints("Transformation" if frame.floors.max() >= 0 else "Plain")
        ops.numberer(numberer)
        ops.system(system)
        ops.test("RelativeNormUnbalance", 1e-6, 50)
        ops.algorithm(algorithm, *["-factorOnce"] * is_linear)
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        sways = []
        for number, pattern in enumerate(patterns, start=1):
            ops.remove("loadPattern", number - 1)
            ops.pattern("Plain", number, 1)
            for force in pattern:
                ops.load(*force)
            sways.append([np.nan] * 2 if ops.analyze(1) else ops.nodeDisp(top)[:2])
        if masses is not None:
            for joint, mass in enumerate(masses.tolist()):
                ops.mass(tag_of(joint), mass, mass, 0.0, 0.0, 0.0, 0.0)
            ops.eigen(3)
        return np.array(sways)

    return run
