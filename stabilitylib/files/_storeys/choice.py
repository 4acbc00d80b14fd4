"""Choosing the columns of each wind direction, and the basis of each."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from stabilitylib._doubts import Doubt
from stabilitylib.errors import InputError
from stabilitylib.files._storeys.block import Block, Series
from stabilitylib.files._storeys.loads import Load, horizontal_load, is_sibling, vertical_load
from stabilitylib.files._storeys.meaning import direction_in
from stabilitylib.files._storeys.options import TableOptions, settle
from stabilitylib.files._storeys.relations import agree, is_running_sum
from stabilitylib.files._storeys.vocabulary import GROUPS, LEVELS
from stabilitylib.notes import Note

CROSSWISE = 0.1  # under this share of the main direction's, a force or a sway is a side effect
_LARGEST_RATIO = 0.02  # of drift to height


@dataclass
class Choice:
    """The columns of one direction of one case."""

    block: Block
    direction: str
    level: Series
    vertical: Load
    horizontal: Load
    movement: Series
    lean: Series | None = None
    heights: Series | None = None
    label: Series | None = None
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def used(self) -> list[Series]:
        """The columns that enter the result."""
        loads = self.vertical.parts + self.horizontal.parts
        return [self.level, *loads, self.movement, *([self.lean] if self.lean else [])]


def choose(block: Block, options: TableOptions) -> list[Choice]:
    """Return a choice for each direction that has both forces and displacements."""
    level, heights, label = _levels(block)
    pairs = _directions(block)
    choices = []
    for index, (direction, forces, movements) in enumerate(pairs):
        weights = _candidates(block, *GROUPS["vertical"], "live_load")
        weights = _of_direction(weights, direction, index, len(pairs))
        leans = block.having("gravity_displacement")
        leans = [
            each for each in leans if each.meaning.direction in ("", direction) or len(pairs) == 1
        ]
        leans = _of_direction(leans, direction, index, len(pairs))
        movement = _movement(block, movements, forces, options)
        basis = options.values or movement.meaning.basis or "design"
        choice = Choice(
            block,
            direction,
            level,
            vertical_load(block, weights, options),
            horizontal_load(block, forces, basis),
            movement,
            next((each for each in leans if each.is_measured or each.meaning.is_usual), None),
            heights,
            label,
        )
        _pair_bases(choice, forces, movements, options)
        _settle_bare_drift(choice, options)
        _settle_symbol_of_drift(choice, options)
        choices.append(choice)
    totals = [np.abs(block.measures(each.horizontal.parts[0])).max() for each in choices]
    has_cases = bool(block.having("case"))
    # A program's table lists both axes for every case, loaded or not.
    return [
        c
        for c, total in zip(choices, totals, strict=True)
        if not has_cases or total >= CROSSWISE * max(totals)
    ]


def _candidates(block: Block, *quantities: str) -> list[Series]:
    """Return the columns to choose from. Formulas and borrowed ones are a last resort."""
    columns = block.having(*quantities)
    sound = [each for each in columns if each.is_measured and not each.meaning.is_formula]
    own = [each for each in sound if each.source is None or each.role]
    return next(e for e in (own, sound, columns) if any(c.quantity != "live_load" for c in e))


def _levels(block: Block) -> tuple[Series, Series | None, Series | None]:
    """Return the column of levels, one of storey heights to check it by, and the storeys' names."""
    columns, labels = block.having(*LEVELS), block.having("storey")
    first = columns[0]
    is_count = (np.abs(np.diff(block.numbers(first))) == 1).all() and not first.meaning.unit
    if first.quantity == "level" and is_count and len(columns) > 1:
        labels.append(columns.pop(0))
    labels += [each for each in columns[1:] if each.quantity == "level" and not each.meaning.unit]
    heights = [
        e for e in columns[1:] if e.quantity in ("storey_height", "height") and e.is_measured
    ]
    return columns[0], next(iter(heights), None), next(iter(labels), None)


def _directions(block: Block) -> list[tuple[str, list[Series], list[Series]]]:
    """Return each direction with its columns of forces and of displacements."""
    forces, movements = (_candidates(block, *GROUPS[g]) for g in ("horizontal", "movement"))
    pairs = []
    for direction in dict.fromkeys(e.meaning.direction for e in _from_the_left(movements)):
        own = [
            [e for e in each if e.meaning.direction == direction] for each in (forces, movements)
        ]
        if any(each.quantity != "out_of_plumb" for each in own[0]) and own[1][0].is_measured:
            shared = [e for e in forces if e.quantity == "out_of_plumb" and not e.meaning.direction]
            pairs += _alike_in_turn(
                direction, own[0] + [e for e in shared if e not in own[0]], own[1]
            )
    is_named = forces[0].role or movements[0].role
    is_paired = all(
        any(e in f + m for _, f, m in pairs) for e in (forces[0], movements[0]) if e.role
    )
    # A lone pair with no direction does not shut out a likelier column that has one.
    is_lesser = len(pairs) == 1 and not (
        pairs[0][0] or (forces[0] in pairs[0][1] and movements[0] in pairs[0][2])
    )
    if pairs and is_paired and not is_lesser:
        return pairs
    direction = forces[0].meaning.direction if forces[0].role else ""
    direction = direction or movements[0].meaning.direction or _direction_of_case(block, forces)
    matching = [each for each in forces if each.role or each.meaning.direction in ("", direction)]
    if not matching and movements[0].meaning.direction and not is_named:
        raise InputError(
            f"'{forces[0].header}' and '{movements[0].header}' are along different axes; the "
            "displacements must come from these loads"
        )
    return _alike_in_turn("", matching or forces, movements)


def _direction_of_case(block: Block, forces: list[Series]) -> str:
    """Return the direction of displacements that state none: the only loaded one, or the case's."""
    sizes = {each: np.abs(block.measures(each)).max() for each in forces if each.meaning.direction}
    loaded = {
        e.meaning.direction for e, size in sizes.items() if size >= CROSSWISE * max(sizes.values())
    }
    if len(loaded) == 1:
        return loaded.pop()
    names = [str(each.cells[block.floors[0]]) for each in block.having("case")]
    texts = [*names, block.title, block.sheet.worksheet or ""]
    return next((each for each in map(direction_in, texts) if each in loaded), "")


def _from_the_left(columns: list[Series]) -> list[Series]:
    return sorted(columns, key=lambda column: column.position)


def _alike_in_turn(
    direction: str, forces: list[Series], movements: list[Series]
) -> list[tuple[str, list[Series], list[Series]]]:
    """Pair the first force with the first displacement, and so on, where their headers repeat."""

    def alike(columns: list[Series]) -> list[Series]:
        first = columns[0]
        if first.role:
            return _from_the_left([e for e in columns if e.role and e.quantity == first.quantity])
        return _from_the_left(
            [e for e in columns if (e.meaning, e.is_hidden) == (first.meaning, first.is_hidden)]
        )

    if len(alike(forces)) == len(alike(movements)) > 1:
        turns = enumerate(zip(alike(forces), alike(movements), strict=True), start=1)
        return [
            (f"{direction} {turn}".strip(), [force], [movement])
            for turn, (force, movement) in turns
        ]
    return [(direction, forces, movements)]


def _of_direction(columns: list[Series], direction: str, index: int, count: int) -> list[Series]:
    """Return the columns that serve a direction: its own, or else those that all share."""
    own = [each for each in columns if direction and each.meaning.direction == direction]
    if count == 1 or not columns or columns[0].role:
        return columns
    if own and columns[0].quantity in {each.quantity for each in own}:
        return own
    alike = _from_the_left([each for each in columns if each.meaning == columns[0].meaning])
    return [alike[index]] if len(alike) == count else columns


def _movement(
    block: Block, columns: list[Series], forces: list[Series], options: TableOptions
) -> Series:
    """Return the displacement that is a total, and on a basis for which there are forces."""
    best = columns[0]
    if best.role:
        return best
    bases = {force.meaning.basis for force in forces}
    wanted = options.values or ("design" if "design" in bases else forces[0].meaning.basis)
    for other in columns[1:]:
        is_nearer = other.meaning.basis == wanted or (
            best.meaning.basis not in ("", wanted) and not other.meaning.basis
        )
        is_total = other.quantity == "displacement" and is_running_sum(
            block.measures(other), block.measures(best)
        )
        # Beside the sway from vertical loads, 'total' is the sum of that and the wind's.
        leans = (block.measures(each) for each in block.having("gravity_displacement"))
        is_part = any(
            lean.any() and agree(block.measures(best), block.measures(other) + lean, 0.02)
            for lean in leans
        )
        if is_total or is_part or (is_nearer and is_sibling(block, best, other)):
            best = other
    return best


def _pair_bases(
    choice: Choice, forces: list[Series], movements: list[Series], options: TableOptions
) -> None:
    """Make sure that the displacements come from the forces, and not from a multiple of them."""
    block, force, movement = choice.block, choice.horizontal.parts[0], choice.movement
    bases = {force.meaning.basis, movement.meaning.basis}
    choice.horizontal.basis = "characteristic" if "characteristic" in bases else max(bases)
    if len(bases) == 1 or options.values or force.role:
        return
    twins = [each for each in forces if is_sibling(block, force, each)]
    has_twin = twins or any(is_sibling(block, movement, each) for each in movements)
    if "characteristic" in bases and not has_twin:
        raise InputError(
            f"only one of '{force.header}' and '{movement.header}' looks characteristic; give both "
            f"on one basis, and {settle('values')}"
        )
    if force.meaning.basis == "characteristic" and not movement.meaning.basis:
        return
    # Displacements are design values by the format's rule. It is doubted where it is not the safer.
    for twin in twins if not movement.meaning.basis else []:
        if np.abs(block.measures(twin)).sum() < np.abs(block.measures(force)).sum():
            note = Note(
                "which force", movement=movement.header, taken=force.header, other=twin.header
            )
            one, other = (
                {"columns": {a.handle: a.quantity, b.handle: "ignore"}}
                for a, b in ((twin, force), (force, twin))
            )
            choice.doubts.append(Doubt(note, one, other))


def _settle_bare_drift(choice: Choice, options: TableOptions) -> None:
    """Read a small drift that has no unit as a ratio to the storey's height, as in ETABS."""
    block, column = choice.block, choice.movement
    is_bare = column.quantity == "drift" and not (column.meaning.unit or column.role)
    if (
        not is_bare
        or options.displacement_unit
        or np.abs(block.measures(column)).max() > _LARGEST_RATIO
    ):
        return
    if not re.search("drift|deriva", column.meaning.name):
        return
    choice.movement = _as(column, "drift_ratio")
    if not block.has_units_row:  # in which an empty cell says that there is no unit
        other, same = ({"columns": {column.handle: role}} for role in ("drift:m", "drift_ratio"))
        choice.doubts.append(Doubt(Note("bare drift", header=column.header), other, same))


def _settle_symbol_of_drift(choice: Choice, options: TableOptions) -> None:
    """Read a symbol as the storey drift under a title that says so, and Δ beside storey shears."""
    column = choice.movement
    if column.quantity != "displacement" or column.role or options.displacements:
        return
    is_symbol = re.fullmatch("(delta|d|u|a)[hxyd]*", column.meaning.name)
    is_titled = is_symbol and re.search(r"(?i)relativ|drift|entre pav", choice.block.title)
    is_capital = re.match("[Δ∆]", column.header) and choice.horizontal.parts[0].quantity == "shear"
    has_drifts = any(each.source is None for each in choice.block.having("drift", "drift_ratio"))
    if (is_titled or is_capital) and not has_drifts:
        choice.movement = _as(column, "drift")
        note = Note("symbol of drift", header=column.header)
        if column.meaning.name != "deltah":  # which NBR 8800 defines so
            choice.doubts.append(
                Doubt(note, {"displacements": "total"}, {"displacements": "drift"})
            )


def _as(column: Series, quantity: str) -> Series:
    """Return a column with another meaning, for one case."""
    meaning = replace(column.meaning, quantity=quantity)
    return replace(column, meaning=meaning, source=column.source or column)
