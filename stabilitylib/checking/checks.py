"""The check of a storey table or of a building."""

import re
import warnings
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from stabilitylib._doubts import Doubt
from stabilitylib.building._workbook_reading import is_building_workbook
from stabilitylib.building.building_file import _read_with_doubts
from stabilitylib.building.description import Building
from stabilitylib.checking import _alpha, _drift, _modes, _sway
from stabilitylib.checking._plausibility import doubts_about, with_other_building
from stabilitylib.checking._remarks import remarks_on
from stabilitylib.checking._working import combination_of
from stabilitylib.checking.analysis import DIRECTIONS, Analysis
from stabilitylib.checking.first_order import assess, worse_zone
from stabilitylib.checking.results import Case, Check
from stabilitylib.correlation.estimation import estimate
from stabilitylib.equations import actions, alpha, concrete, correction, sway
from stabilitylib.equations.ranges import within
from stabilitylib.errors import ExtrapolationWarning, InputError, UnstableError
from stabilitylib.files._storeys.options import amended
from stabilitylib.files.cells import Source, is_pasted, source_name
from stabilitylib.files.storey_table import TableOptions, read_storey_table
from stabilitylib.files.tables import naming
from stabilitylib.mechanics.freedoms import MechanismError
from stabilitylib.notes import Note, _Apart

_MAX_OTHER_READINGS = 10  # each reads the file again
_LONG_PERIOD = 1.0  # s, above which NBR 6123 asks for a dynamic analysis
_MUCH_WEAKER = 1.1  # on γz − 1
_MARKED_TORSION = 1.2  # edge drift over mean drift, as in ASCE 7, 12.3.2.1


def check(source: Source | Building, **options: Any) -> Check:
    """Check a storey table (text, a workbook or pasted cells) or a building (TOML, a
    workbook or a `Building`).

    A table takes the options gamma_f3, rs and those of `TableOptions`. An unstable structure
    gives cases with the zone `unstable`, not an exception.

    Raises:
        InputError: if the input is wrong, or if nothing favours one of two ways to read it.
    """
    given = {name: value for name, value in options.items() if value is not None}
    known = ["gamma_f3", "rs", *(each.name for each in fields(TableOptions))]
    for name in given.keys() - set(known):
        raise InputError(f"unknown option '{name}'; the options are {', '.join(known)}")
    if not isinstance(source, Building | str | Path):
        raise InputError(
            f"expected a path, a table's text or a Building; got {type(source).__name__}"
        )
    if not isinstance(source, Building) and not _holds_a_building(source):
        return _check_table(source, **given)
    if given:
        raise InputError(
            f"the option {next(iter(given))} is for storey tables; a building file has [analysis]"
        )
    if isinstance(source, Building):
        return _check_building(Analysis(source), source.name or "Building")
    building, doubts = _building_in(source)
    with naming(source):
        return _check_building(Analysis(building), building.name or source_name(source), doubts)


def _holds_a_building(source: Source) -> bool:
    return _is_toml(source) or is_building_workbook(source)


def _building_in(source: Source) -> tuple[Building, tuple[Doubt, ...]]:
    """Return a file's building, and the doubts on reading it."""
    building, notes, meant = _read_with_doubts(source)
    doubts = (with_other_building(note, meant) if meant else Doubt(note) for note in notes)
    return building, tuple(doubts)


def building_case(analysis: Analysis, direction: str) -> Case:
    """Return every result for one wind direction, under the combination that governs γz."""
    case, axis = _stability(analysis, direction), DIRECTIONS[direction][0]
    if case.gamma_z is None:
        return case
    assert case.rm2m1 is not None and case.lambda_cr is not None  # noqa: PT018
    critical, mode, notes = case.lambda_cr, analysis.buckling_kind(), list(case.warnings)
    if not case._is_low:
        notes += worse_zone("RM2M1", case.rm2m1, case.gamma_z)
    twists = _drift.twist_ratios(analysis, axis)
    if twists.max() > _MARKED_TORSION:
        notes.append(Note("torsion", storey=int(twists.argmax()) + 1, ratio=twists.max()))
    if mode in ("twist", "local") and critical < sway.critical_factor(sway.NON_SWAY_LIMIT):
        notes.append(Note("unseen mode", mode=Note(f"mode {mode}"), factor=critical))
    elif critical < 2:
        notes.append(Note("near buckling", factor=critical))
    case = replace(case, buckling_mode=mode, warnings=tuple(notes))
    case = _with_period(
        _with_drift(_with_alpha(case, analysis, axis), analysis, axis), analysis, axis
    )
    if analysis.model._has_springs:
        fixed = _sway.gamma_z(
            analysis, direction, combination_of(analysis, case), analysis._on_fixed_bases
        )
        case = replace(case, gamma_z_fixed=fixed)
    return _judged_by_alpha(case) if case._is_low else case


def _stability(analysis: Analysis, direction: str) -> Case:
    """Return a case with γz, B2, RM2M1 and λcr, or an unstable one."""
    settings, axis = analysis.building.analysis, DIRECTIONS[direction][0]
    tables = {each: analysis.storey_table(direction, each) for each in analysis.combinations}
    ratios = {
        each: sway.added_moment(table.vertical_load, table.displacement)
        / sway.overturning_moment(table.elevation, table.horizontal_load)
        for each, table in tables.items()
    }
    if min(ratios.values()) <= 0:
        raise InputError(
            f"the building twists so much that its weight moves against the {direction} wind; γz "
            "does not apply"
        )
    combination = max(ratios, key=lambda each: round(ratios[each], 9))
    case = replace(
        assess(tables[combination], settings.gamma_f3, settings.rs, known_stable=True),
        combination=combination.name,
        horizontal_action=analysis.horizontal[axis].source,
    )
    if case.gamma_z is None:
        return case
    critical = analysis.critical.factor
    try:
        if critical <= 1:
            raise UnstableError
        rm2m1 = analysis.rm2m1(direction, combination)
    except UnstableError:
        storeys = tuple(replace(storey, b2=None, gamma_est=None) for storey in case.storeys)
        why = (
            Note("buckles", share=100 * critical, mode=Note(f"mode {analysis.buckling_kind()}"))
            if critical <= 1
            else Note("no equilibrium")
        )
        return Case(direction, "unstable", storeys, warnings=(why,))
    return replace(case, rm2m1=rm2m1, lambda_cr=critical)


def _judged_by_alpha(case: Case) -> Case:
    """Call a low building non-sway if α passes and the second-order analysis agrees."""
    assert case.alpha and case.alpha_limit and case.rm2m1 is not None  # noqa: PT018
    if case.alpha <= case.alpha_limit and case.rm2m1 <= sway.NON_SWAY_LIMIT:
        return replace(case, zone="non-sway", amplifier=1.0)
    return case


def _is_toml(source: Source) -> bool:
    if is_pasted(source):
        return re.search(r"(?m)^[ \t]*\[(concrete|grid|storeys)\]", str(source)) is not None
    return ".toml" in Path(source).name.lower()  # Notepad likes to add .txt


def _check_table(source: Source, gamma_f3: float = 1.0, rs: float = 1.0, **options: Any) -> Check:
    gamma_f3, rs = float(within("gamma_f3", gamma_f3, 1, 1.2)), float(within("rs", rs, 0.85, 1))
    settings = TableOptions(**options)
    table = read_storey_table(source, settings)
    cases = tuple(assess(floors, gamma_f3, rs) for floors in table.cases)
    understood = (*table.understood, Note("factors", gamma_f3=gamma_f3, rs=rs))

    def with_other_reading(doubt: Doubt) -> Doubt:
        try:
            other = read_storey_table(source, amended(settings, doubt.options))
        except InputError:
            return replace(doubt, options={})
        values = [assess(floors, gamma_f3, rs).gamma_z for floors in other.cases]
        is_unstable = None in values
        worst = None if is_unstable else max(filter(None, values))
        return replace(doubt, gamma_z=worst, is_unstable=is_unstable)

    doubts = tuple(
        with_other_reading(doubt) if doubt.options and number < _MAX_OTHER_READINGS else doubt
        for number, doubt in enumerate(table.doubts)
    )
    return Check(
        source_name(source), cases, understood, table.warnings, gamma_f3, rs, doubts=doubts
    )


def _check_building(analysis: Analysis, name: str, doubts: tuple[Doubt, ...] = ()) -> Check:
    building, settings = analysis.building, analysis.building.analysis
    try:
        cases = tuple(building_case(analysis, direction) for direction in analysis.directions)
    except MechanismError as error:
        why = Note("mechanism", **dict(zip("xyz", error.place, strict=True)))
        cases = tuple(Case(d, "unstable", warnings=(why,)) for d in analysis.directions)
    said = remarks_on(analysis)
    doubts += (*map(Doubt, said["doubt"]), *doubts_about(analysis))
    doubts += _oblique(analysis, cases)
    understood, notes = tuple(said["note"]), tuple(said["warning"])
    return Check(name, cases, understood, notes, settings.gamma_f3, settings.rs, building, doubts)


def _oblique(analysis: Analysis, cases: tuple[Case, ...]) -> tuple[Doubt, ...]:
    """Doubt a plan that is drawn askew, so that x and y both miss its weakest direction."""
    values = [case.gamma_z for case in cases if case.gamma_z and not case._is_low]
    if not analysis.building.plan or len(values) < len(DIRECTIONS):
        return ()
    angle, ratio = _sway.weakest_direction(analysis)
    weakest = float(sway.magnifier(min(ratio, 0.99)))
    if weakest - 1 < _MUCH_WEAKER * (max(values) - 1) and sway.zone_index(
        weakest
    ) <= sway.zone_index(max(values)):
        return ()
    return (Doubt(Note("oblique", angle=angle), gamma_z=weakest),)


def _with_alpha(case: Case, analysis: Analysis, axis: int) -> Case:
    building, count = analysis.building, len(analysis.elevations)
    bracing, value, f_req = analysis.bracing(axis), analysis.alpha(axis), analysis.f_req(axis)
    limit = float(alpha.standard_limit(count, bracing))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)  # reported in the case
        guess = estimate(min(value, 100), building.concrete.fck, min(f_req, 1))
    estimated = None
    if guess.zone != "unstable":
        # The correlation is for Eci and γf3 = 1.
        eci = concrete.eci(building.concrete.fck, aggregate=building.concrete.aggregate)
        ratio = (
            correction.ratio_for_modulus(sway.moment_ratio(guess.gamma_z), eci, analysis.modulus)
            / building.analysis.gamma_f3
        )
        estimated = float(sway.magnifier(ratio)) if ratio < 1 else None
    notes = list(case.warnings)
    if value < limit and case.zone != "non-sway" and not case._is_low:
        notes.append(Note("alpha misleads", alpha=_Apart(value, limit), limit=limit))
    return replace(
        case,
        bracing=bracing,
        alpha=value,
        alpha_limit=limit,
        equivalent_stiffness=analysis.equivalent_stiffness(axis),
        araujo_alpha=value if bracing == "walls" else analysis.alpha(axis, "araujo"),
        araujo_limit=float(alpha.araujo_limit(count, bracing)),
        f_req=f_req,
        shape=_alpha.shape(analysis, axis)[0],
        estimated_gamma_z=estimated,
        estimate_extrapolated=guess.extrapolated,
        warnings=tuple(notes),
    )


def _with_drift(case: Case, analysis: Analysis, axis: int) -> Case:
    edges = analysis.service_sway(axis)
    top, limit = (
        float(np.abs(edges[:, -1]).max()),
        float(actions.top_drift_limit(analysis.elevations[-1])),
    )
    drifts = _drift.service_drifts(analysis, axis)
    shares = drifts / actions.storey_drift_limit(analysis.building.heights)
    notes = []
    if top > limit:
        moved, allowed = 1000 * top, 1000 * limit
        notes.append(
            Note("top drift exceeded", sway=_Apart(moved, allowed), limit=_Apart(allowed, moved))
        )
    if shares.max() > 1:
        notes.append(
            Note(
                "storey drift exceeded",
                storey=int(shares.argmax()) + 1,
                share=_Apart(100 * shares.max(), 100),
            )
        )
    return replace(
        case,
        top_drift=top,
        top_drift_limit=limit,
        storey_drift_share=float(shares.max()),
        warnings=(*case.warnings, *notes),
    )


def _with_period(case: Case, analysis: Analysis, axis: int) -> Case:
    period, notes = _modes.period(analysis, axis), list(case.warnings)
    if period > _LONG_PERIOD:
        notes.append(Note("long period", period=_Apart(period, _LONG_PERIOD)))
    return replace(case, period=period, warnings=tuple(notes))
