"""What a building file may say. Lengths are in m, loads in kN and kN/m², strengths in MPa."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    Strict,
    model_validator,
)

from stabilitylib.equations import concrete, wind
from stabilitylib.equations.ranges import one_of
from stabilitylib.files.storey_table import MAX_STOREYS

MAX_COLUMNS = 400
MAX_POINTS = 500
MAX_JOINTS = 40_000

Number = Annotated[float, Strict()]
Coordinate = Annotated[Number, Field(ge=-1000, le=1000)]
Side = Annotated[Number, Field(ge=0.05, le=10)]
Height = Annotated[Number, Field(ge=0.5, le=30)]
AreaLoad = Annotated[Number, Field(ge=0, le=100)]
Force = Annotated[Number, Field(ge=0, le=1e6)]
Factor = Annotated[Number, Field(ge=0.05, le=1)]
Storey = Annotated[int, Strict(), Field(ge=1, le=MAX_STOREYS)]
Name = Annotated[str, AfterValidator(str.lower)]
Point = tuple[Coordinate, Coordinate]


def _rising(values: tuple[float, ...]) -> tuple[float, ...]:
    if any(after - before < 0.05 for before, after in pairwise(values)):
        raise ValueError("each value must exceed the one before by 0.05 m or more")
    return values


def _first_to_last(storeys: tuple[int, int]) -> tuple[int, int]:
    if storeys[0] > storeys[1]:
        raise ValueError("give the lower storey first")
    return storeys


Lines = Annotated[
    tuple[Coordinate, ...], Field(min_length=1, max_length=MAX_COLUMNS), AfterValidator(_rising)
]
Range = Annotated[tuple[Storey, Storey], AfterValidator(_first_to_last)]


class Part(BaseModel):
    """A table of the file: frozen, and with no keys but its own."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Ranged(Part):
    """A part that applies from a first to a last storey, counted from 1; by default to all."""

    storeys: Range | None = None

    @property
    def levels(self) -> slice:
        """The storeys as an index from 0."""
        return slice(self.storeys[0] - 1, self.storeys[1]) if self.storeys else slice(None)


class Concrete(Part):
    fck: Annotated[Number, Field(ge=20, le=90)]
    aggregate: Name = "granite"
    modulus: Name = "1.1ecs"

    @model_validator(mode="after")
    def _known_names(self) -> Self:
        concrete.stability_modulus(self.fck, self.modulus, aggregate=self.aggregate)
        return self


class Storeys(Part):
    count: Storey | None = None
    height: Height | None = None
    heights: Annotated[tuple[Height, ...], Field(min_length=1, max_length=MAX_STOREYS)] | None = (
        None
    )

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.count is None, self.height is None) != (self.heights is not None,) * 2:
            raise ValueError("give either count and height, or heights")
        return self


class Grid(Part):
    x: Lines
    y: Lines


class ColumnChange(Ranged):
    at: Annotated[tuple[Point, ...], Field(min_length=1)] | None = None
    bx: Side | None = None
    by: Side | None = None
    remove: Annotated[bool, Strict()] = False

    @model_validator(mode="after")
    def _one_change(self) -> Self:
        if self.remove == bool(self.bx or self.by):
            raise ValueError("give either bx or by, or remove = true")
        return self


class Columns(Part):
    bx: Side
    by: Side
    change: tuple[ColumnChange, ...] = ()


class BeamChange(Ranged):
    along: Literal["x", "y"] | None = None
    line: Coordinate | None = None
    between: Annotated[Point, AfterValidator(_rising)] | None = None
    width: Side | None = None
    depth: Side | None = None
    remove: Annotated[bool, Strict()] = False

    @model_validator(mode="after")
    def _one_change(self) -> Self:
        if self.remove == bool(self.width or self.depth):
            raise ValueError("give either width or depth, or remove = true")
        if self.along is None and (self.line is not None or self.between):
            raise ValueError("line and between need along")
        return self


class Beams(Part):
    width: Side
    depth: Side
    change: tuple[BeamChange, ...] = ()


class Wall(Ranged):
    start: Point
    end: Point
    thickness: Annotated[Number, Field(ge=0.05, le=2)]


class Cantilever(Ranged):
    side: Literal["+x", "-x", "+y", "-y"]
    length: Annotated[Number, Field(ge=0, le=10)]


class Setback(Part):
    side: Literal["+x", "-x", "+y", "-y"]
    to: Coordinate
    storey: Storey


class LoadChange(Ranged):
    dead: AreaLoad | None = None
    live: AreaLoad | None = None


class PointLoad(Ranged):
    at: Point
    dead: Force = 0
    live: Force = 0


class Loads(Part):
    dead: Annotated[AreaLoad, Field(ge=0.1)]
    live: AreaLoad
    psi0: Annotated[Number, Field(ge=0, le=1)] = 0.5
    change: tuple[LoadChange, ...] = ()
    point: tuple[PointLoad, ...] = ()
    # For a grid with one line, which is a plane frame: the width of floor and facade it carries.
    width: Annotated[Number, Field(ge=0.1, le=100)] | None = None


class Wind(Part):
    v0: Annotated[Number, Field(ge=10, le=70)]
    category: Annotated[str, BeforeValidator(lambda value: str(value).upper())]
    drag_x: Annotated[Number, Field(ge=0.1, le=3)]
    drag_y: Annotated[Number, Field(ge=0.1, le=3)]
    s1: Annotated[Number, Field(ge=0.5, le=2.5)] = 1.0
    s3: Annotated[Number, Field(ge=0.5, le=1.5)] = 1.0
    size_class: Literal["A", "B", "C"] | None = None
    eccentricity: Annotated[Number, Field(ge=-0.5, le=0.5)] = 0.0
    neighbours: Annotated[bool, Strict()] = False

    @property
    def _either_side(self) -> float:
        """The standard's eccentricity for drift and twist, unless the file states its own."""
        is_stated = "eccentricity" in self.model_fields_set or self.eccentricity
        return 0.0 if is_stated else wind._ECCENTRICITY[self.neighbours]

    @model_validator(mode="after")
    def _known_category(self) -> Self:
        one_of("category", self.category, wind.TERRAIN)
        return self


class Analysis(Part):
    stiffness: Name = "nbr6118"
    column: Factor | None = None
    beam: Factor | None = None
    wall: Factor | None = None
    gamma_f3: Annotated[Number, Field(ge=1, le=1.2)] = 1.0
    rs: Annotated[Number, Field(ge=0.85, le=1)] = 1.0
    axial_strain: Annotated[bool, Strict()] = True
    out_of_plumb: Annotated[bool, Strict()] = True
    bracing: Literal["frames", "mixed", "walls"] | None = None

    @model_validator(mode="after")
    def _known_set(self) -> Self:
        one_of("stiffness", self.stiffness, concrete.STIFFNESS_SETS)
        return self

    @property
    def factors(self) -> concrete.StiffnessFactors:
        """The named set, with any factor that is given outright."""
        named = concrete.STIFFNESS_SETS[self.stiffness]
        return concrete.StiffnessFactors(
            self.column or named.column, self.beam or named.beam, self.wall or named.wall
        )


class Building(Part):
    """A building on a rectangular grid, as its file describes it."""

    format: Literal[1] = 1
    name: Annotated[str, Field(max_length=200)] = ""
    concrete: Concrete
    storeys: Storeys
    grid: Grid
    columns: Columns | None = None
    beams: Beams | None = None
    walls: Annotated[tuple[Wall, ...], Field(max_length=MAX_COLUMNS)] = ()
    cantilevers: tuple[Cantilever, ...] = ()
    setbacks: Annotated[tuple[Setback, ...], Field(max_length=MAX_STOREYS)] = ()
    loads: Loads
    wind: Wind
    analysis: Analysis = Analysis()

    @property
    def heights(self) -> tuple[float, ...]:
        """The height of each storey, from the ground up."""
        return self.storeys.heights or (self.storeys.height or 0,) * (self.storeys.count or 0)

    @property
    def is_plane(self) -> bool:
        """Whether the grid has one line along x, and so is a plane frame."""
        return len(self.grid.y) == 1

    @property
    def _modulus_name(self) -> str:
        """The modulus that the file states, or else the one that goes with its stiffness set."""
        is_stated = "modulus" in self.concrete.model_fields_set
        is_eurocode = self.analysis.stiffness.startswith("en1992")
        return "ecd" if is_eurocode and not is_stated else self.concrete.modulus

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        count, crossings = len(self.heights), len(self.grid.x) * len(self.grid.y)
        if crossings > MAX_COLUMNS:
            raise ValueError(
                f"the grid has {crossings} columns a floor; the limit is {MAX_COLUMNS}"
            )
        if len(self.grid.x) == 1:
            raise ValueError("grid.x needs two or more lines; lay a plane frame along x")
        if self.is_plane != (self.loads.width is not None):
            raise ValueError("loads.width is needed for a grid with one y line, and for no other")
        levels = [setback.storey for setback in self.setbacks]
        if levels != sorted(levels) or max(levels, default=1) > count:
            raise ValueError(f"list the setbacks from the ground up, within the {count} storeys")
        ranged: dict[str, tuple[Ranged, ...]] = {
            "columns.change": self.columns.change if self.columns else (),
            "beams.change": self.beams.change if self.beams else (),
            "walls": self.walls,
            "cantilevers": self.cantilevers,
            "loads.change": self.loads.change,
            "loads.point": self.loads.point,
        }
        for name, parts in ranged.items():
            if len(parts) > 2000:
                raise ValueError(f"{name} has {len(parts)} entries; the limit is 2000")
            for number, part in enumerate(parts, start=1):
                if part.storeys and part.storeys[1] > count:
                    raise ValueError(f"{name}[{number}].storeys goes past the top, storey {count}")
        return self
