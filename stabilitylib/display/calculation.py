"""The calculation report of a check, as blocks for Jupyter or for a PDF."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from stabilitylib.building import loads
from stabilitylib.building._bars import ARM, BEAM
from stabilitylib.building.description import Building
from stabilitylib.checking.analysis import DIRECTIONS, Analysis
from stabilitylib.checking.results import Case, Check
from stabilitylib.display.blocks import Block, joined, plain, text
from stabilitylib.display.drawings import over_the_height, plan_and_elevation
from stabilitylib.display.figures import figure
from stabilitylib.display.tables import table
from stabilitylib.equations import sway
from stabilitylib.notes import Note, decimal_mark


def calculation_report(
    check: Check, language: str = "en", *, vector: bool | None = None, title: bool = True
) -> Block:
    """Return the report in en or pt-BR: the verdict first, then the input and the working."""
    report = _Report(check, language, vector)
    heading = [report.say("title" if title else "subject", name=check.name)]
    return joined(
        [
            *heading,
            *report.verdict(),
            *report.input(),
            *report.working(),
            *report.limits(),
            *report.plots(),
        ]
    )


def _assumptions(building: Building) -> Iterator[Note]:
    yield Note("model assumption")
    yield Note("grid loads", **dict(building.loads)) if building.grid else Note("plan loads")
    yield Note("combinations assumption", psi0=building.loads.psi0)
    if building.wind:
        values = dict(building.wind)
        for axis, name in enumerate("xy"):
            values[f"class_{name}"] = loads.wind_class(building, axis)
            values[f"drag_{name}"] = loads._drag(building, axis)
        yield Note("wind assumption", **values)


class _Report:
    def __init__(self, check: Check, language: str, vector: bool | None) -> None:
        self.check, self.language, self.vector = check, language, vector
        # For the geometry and the loads; nothing here runs the solver.
        self.analysis = Analysis(check.building) if check.building else None

    def word(self, key: str, **values: Any) -> str:
        return Note(key, **values).text(self.language)

    def markdown(self, note: Note) -> str:
        return note.text(self.language, plain)

    def say(self, key: str, **values: Any) -> Block:
        return text(self.markdown(Note(key, **values)))

    def table(
        self,
        frame: pd.DataFrame,
        caption: str,
        decimals: Any = 3,
        zones: pd.DataFrame | None = None,
    ) -> Block:
        return table(
            frame, caption, decimals, zones=zones, decimal_mark=decimal_mark(self.language)
        )

    def figure(self, panel: Axes, key: str) -> Block:
        return figure(
            panel, self.word(key), vector=self.vector, decimal_mark=decimal_mark(self.language)
        )

    def verdict(self) -> Iterator[Block]:
        check = self.check
        yield self.say("verdict heading")
        yield text(f"**{self.markdown(check.verdict())}**")
        yield from self._listed("doubt", [doubt.in_full() for doubt in check.doubts])
        zones = pd.DataFrame({self.word("zone"): [case.zone for case in check.cases]})
        yield self.table(
            pd.DataFrame(check.overview(self.language)),
            self.word("overview caption"),
            {"λcr": 2, "T (s)": 2},
            zones,
        )
        yield from self._listed("warning", check._other_warnings())
        yield self.say("disclaimer")

    def _listed(self, kind: str, notes: list[Note]) -> Iterator[Block]:
        if notes:
            yield text("\n".join(f"- **{self.word(kind)}.** {self.markdown(n)}" for n in notes))

    def input(self) -> Iterator[Block]:
        yield self.say("input heading")
        notes = list(self.check.understood)
        if building := self.check.building:
            notes += _assumptions(building)
        else:
            notes.append(Note("table assumption"))
        yield text("\n".join(f"- {self.markdown(note)}" for note in notes))
        if self.analysis:
            yield self.figure(
                plan_and_elevation(self.analysis.model, self.language), "drawing caption"
            )
            yield self._sections(self.analysis)

    def working(self) -> Iterator[Block]:
        yield self.say("calculation heading")
        shown: dict[tuple[Any, ...], str] = {}
        for case in self.check.cases:
            if len(self.check.cases) > 1:
                yield self.say("case heading", name=case.name)
            steps = [
                *self._actions(case),
                *self._coefficients(case),
                *self._storey(case),
                *self._frame(case),
            ]
            rows = self._storey_table(replace(case, name=""))
            look = (*(step.text() for step in steps), str(rows.bundles))
            if look in shown:
                yield self.say("same as", name=shown[look])
                continue
            shown[look] = case.name
            if case.gamma_z is None:
                steps += case.warnings
            yield text("\n\n".join(map(self.markdown, steps)))
            if case.storeys:
                yield self._storey_table(case)

    def limits(self) -> Iterator[Block]:
        cases = [case for case in self.check.cases if case.alpha is not None]
        if not cases:
            return
        yield self.say("limits heading")
        frame = pd.DataFrame({case.name: self._limit_rows(case) for case in cases})
        yield self.table(
            frame.rename(index=self.word).rename_axis(self.word("quantity")),
            self.word("limits caption"),
        )
        yield self.say(
            "critical note", factor=cases[0].lambda_cr, mode=Note(f"mode {cases[0].buckling_mode}")
        )

    def plots(self) -> Iterator[Block]:
        if cases := [case for case in self.check.cases if case.gamma_z is not None]:
            yield self.say("plots heading")
            yield self.figure(over_the_height(cases, self.language), "plots caption")

    def _sections(self, analysis: Analysis) -> Block:
        model = analysis.model
        sides = 100 * np.where((model.kind == BEAM)[:, None], model.sides[:, ::-1], model.sides)
        members = pd.DataFrame(
            {"kind": model.kind, "a": sides[:, 0], "b": sides[:, 1], "storey": model.storey + 1}
        )
        members = members.assign(part=model._bars.part).round(6)[model.kind != ARM]
        members = members.drop_duplicates()  # a beam counts once a storey, however it is cut
        groups = members.groupby(["kind", "a", "b"], as_index=False).agg(
            first=("storey", "min"), last=("storey", "max"), number=("storey", "size")
        )
        rows = [
            (
                self.word(f"member {kind}"),
                f"{a:g} × {b:g}".replace(".", decimal_mark(self.language)),
                f"{first}–{last}",
                number,
            )
            for kind, a, b, first, last, number in groups.itertuples(index=False)
        ]
        headers = [self.word(key) for key in ("member", "section", "storey range", "count")]
        return self.table(pd.DataFrame(rows, columns=headers), self.word("sections caption"))

    def _actions(self, case: Case) -> Iterator[Note]:
        if self.analysis is None or case.combination is None:
            return
        building, axis = self.analysis.building, DIRECTIONS[case.name][0]
        if building.wind:
            s2, pressure = loads.wind_profile(building, axis)
            yield Note("wind step", s2=s2[-1])
            yield Note("wind equation", **dict(building.wind), s2=s2[-1], q=1000 * pressure[-1])
        action = self.analysis.horizontal[axis]
        moments = {"wind": action.wind_moment, "lean": action.out_of_plumb_moment}
        yield (
            Note("action step", **moments, action=Note(action.source))
            if building.analysis.out_of_plumb
            else Note("wind alone step")
        )
        applied = sway.overturning_moment(self.analysis.elevations, action.floors)
        yield Note("applied step", moment=applied, combination=Note(case.combination))

    def _coefficients(self, case: Case) -> Iterator[Note]:
        if case._is_low:
            return
        values = {
            "added": case.added_moment,
            "first": case.overturning_moment,
            "gamma_f3": self.check.gamma_f3,
        }
        if case.gamma_z is not None:
            yield Note("gamma_z step")
            yield Note("gamma_z equation", **values, gamma_z=case.gamma_z)
        if case.favt is not None:
            yield Note("favt step", favt=case.favt)
            yield Note("favt equation", **values, lean=case.gravity_moment, raw=case.favt_raw)

    def _storey(self, case: Case) -> Iterator[Note]:
        if case.largest_b2 is None:
            return
        index = [storey.b2 for storey in case.storeys].index(case.largest_b2)
        above, own = case.storeys[index:], case.storeys[index]
        below = case.storeys[index - 1] if index else replace(own, elevation=0, displacement=0)
        yield Note("b2 alone step" if case._is_low else "b2 step", storey=own.name)
        yield Note(
            "b2 equation",
            drift=own.displacement - below.displacement,
            height=own.elevation - below.elevation,
            load=sum(storey.vertical_load for storey in above),
            shear=sum(storey.horizontal_load for storey in above),
            gamma_f3=self.check.gamma_f3,
            rs=self.check.rs,
            b2=own.b2,
        )
        if case._is_low:
            return
        mean = fmean(storey.b2 for storey in case.storeys if storey.b2 is not None)
        yield Note(
            "gamma_est equation",
            b2=own.b2,
            mean=mean,
            gamma_z=case.gamma_z,
            gamma_est=own.gamma_est,
        )

    def _frame(self, case: Case) -> Iterator[Note]:
        if self.analysis is None or case.rm2m1 is None or case.overturning_moment is None:
            return
        size = {"height": self.analysis.elevations[-1], "weight": self.analysis.weights.sum()}
        yield Note("alpha step")
        yield Note("alpha equation", **size, stiffness=case.equivalent_stiffness, alpha=case.alpha)
        yield Note("rm2m1 step")
        added = (case.rm2m1 - 1) * case.overturning_moment
        yield Note("rm2m1 equation", added=added, first=case.overturning_moment, rm2m1=case.rm2m1)

    def _storey_table(self, case: Case) -> Block:
        rows = [
            (
                s.name,
                s.elevation,
                s.vertical_load,
                s.horizontal_load,
                1000 * s.displacement,
                s.b2,
                s.gamma_est,
            )
            for s in reversed(case.storeys)
        ]
        decimals = {"z (m)": 2, "P (kN)": 1, "F (kN)": 2, "u (mm)": 2}
        frame = pd.DataFrame(rows, columns=[self.word("storey"), *decimals, "B2", "γest"])
        frame = frame.drop(columns="γest") if case._is_low else frame
        return self.table(frame, self.word("storeys caption", name=case.name), decimals)

    def _limit_rows(self, case: Case) -> dict[str, str]:
        def against(
            value: float | None, limit: float | None, scale: float = 1, places: int = 3
        ) -> str:
            assert value is not None and limit is not None  # noqa: PT018
            sign = "≤" if value <= limit else ">"
            return f"{scale * value:.{places}f} {sign} {scale * limit:.{places}f}"

        estimated = "–" if case.estimated_gamma_z is None else f"{case.estimated_gamma_z:.3f}"
        numbers = {
            "alpha row": against(case.alpha, case.alpha_limit),
            "araujo row": against(case.araujo_alpha, case.araujo_limit),
            "top row": against(case.top_drift, case.top_drift_limit, 1000, 1),
            "drift row": against(case.storey_drift_share, 1, places=2),
            "estimate row": estimated + "*" * bool(case.estimate_extrapolated),
            "analysed row": f"{case.gamma_z:.3f}",
        }
        if case._is_low:
            del numbers["estimate row"], numbers["analysed row"]
        local = {
            key: value.replace(".", decimal_mark(self.language)) for key, value in numbers.items()
        }
        return {"bracing row": self.word(str(case.bracing))} | local
