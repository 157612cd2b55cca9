"""The shapes of the API's answers."""

from typing import Literal

from ninja import Field, Schema


class Check(Schema):
    id: str
    status: Literal["pass", "note", "approval", "fail"]
    headline: str = Field("", description="Its worst finding, in at most a dozen words.")
    message: str
    checked: bool = Field(True, description="False for a `pass` that had no input to check.")


class Reservation(Schema):
    """It leaves the status as it is, but an application engineer would design it out."""

    id: Literal["stroke_reserve", "cage_ratio", "creep", "preload_margin"]
    headline: str
    message: str


class BomLine(Schema):
    part: str
    description: str
    quantity: int


class Phase(Schema):
    move: int = Field(1, description="Without a table of moves, 1 is out and 2 is back.")
    name: Literal["accelerate", "run", "brake"]
    direction: Literal["out", "back"]
    distance_mm: float | None = Field(description="Null without a stroke.")
    acceleration_m_per_s2: float = Field(description="Along +x.")
    loads_n: list[float] = Field(description="The equivalent load: of the set, or of each block or unit.")
    max_load_n: float
    friction_n: float
    drive_force_n: float | None = Field(description="Along +x. Needs masses or forces.")


class Assumed(Schema):
    parameter: str
    value: float
    unit: str
    message: str


class State(Schema):
    """The guide under its elastic slide, as if it spent its whole life at one temperature."""

    name: Literal["assembly", "service", "service_start", "cold", "cold_start"]
    temperature_c: float = Field(description="Of the base.")
    slide_temperature_c: float
    preload_n: float | None = Field(description="The mean lateral force on a cage, with no load.")
    static_safety: float
    life_km: float


class Analysis(Schema):
    """The guide with its preload, element by element: an estimate of this project."""

    preload_pct: float = Field(description="Of C. The preload that the datasheet tells the fitter to set.")
    preload_n: float = Field(description="The lateral force on one cage.")
    set_screw_torque_ncm: float | None
    max_element_n: float
    static_safety: float = Field(description="With `states`, the worst one's.")
    life_km: float = Field(description="With `states`, the worst one's.")
    states: list[State] = Field([], description="Empty unless slide and base are described.")
    lifts_off: bool | None = Field(description="At mid-stroke. The figures below are then null.")
    stiffness_y_n_per_um: float | None = Field(
        description="At the point of interest: of the contacts alone, or with `states` of contacts and slide."
    )
    stiffness_z_n_per_um: float | None
    deflection_um: tuple[float, float, float] | None = Field(description="At rest, at mid-stroke.")
    deflection_moving_um: float | None = Field(None, description="Its largest length in any phase.")
    frequency_hz: float | None = Field(description="The lowest natural frequency. Needs masses.")


class Result(Schema):
    """One set or part. What is unknown, or needs a load or stroke that wasn't given, is null."""

    code: str
    maker: str
    series: str
    edition: str = Field("", description="The catalogue that its ratings are from.")
    offered: bool = Field(True, description="False for a series that is there for reference only.")
    status: Literal["ok", "approval", "fail"]
    quantity_per_set: int = Field(description="How many of `code` make one set.")
    rail_length_mm: float | None
    cage_length_mm: float | None
    max_stroke_mm: float | None
    mass_g: float | None
    c_dyn_n: float | None = Field(description="As rated, before factors.")
    c0_n: float | None = Field(description="As rated, before factors.")
    equivalent_load_n: float | None = Field(description="The mean over the cycle.")
    max_load_n: float | None
    static_safety: float | None = Field(description="By the catalogue's method.")
    life_km: float | None = Field(description="By the catalogue's method.")
    life_h: float | None = Field(description="By the catalogue's method. Needs `cycles` or a speed.")
    governing_static_safety: float | None = Field(description="The lower of that and the one with preload.")
    governing_life_km: float | None = Field(description="The lower of that and the one with preload.")
    governing_life_h: float | None
    analysis: Analysis | None = Field(description="Of cage guides with a load.")
    drive_force_n: float | None = Field(description="The largest in the cycle. Needs masses or forces.")
    friction_n: float | None = Field(description="The largest in the cycle, with preload and seal drag.")
    assumed: list[Assumed] = Field([], description="What the input was completed with.")
    ignored: list[str] = Field([], description="Parameters that mean nothing.")
    left_aside: list[str] = Field([], description="What stood around the code that was given.")
    phases: list[Phase]
    checks: list[Check]
    reservations: list[Reservation] = []
    bom: list[BomLine]
    kit_contents: list[BomLine] = Field([], description="What comes inside a line of `bom`.")
    customer_supplies: list[BomLine] = Field([], description="What is needed but not included.")
    url: str
    datasheet_url: str = Field(description="With the whole calculation. Add `short=1` for two pages.")


class Rejection(Schema):
    series: str
    reason: str


class Suggestion(Schema):
    message: str
    change: dict[str, float | str] = Field(description="Parameters to replace; an empty one is dropped.")


class Selection(Schema):
    results: list[Result]
    rejected: list[Rejection]
    suggestions: list[Suggestion]
    ignored: list[str] = []


class Difference(Schema):
    id: str
    label: str
    original: str
    alternative: str


class Alternative(Schema):
    result: Result
    c_100_km_n: float = Field(description="Of the whole set, on the 100 km basis.")
    c0_n: float = Field(description="Of the whole set.")
    differences: dict[str, float | None] = Field(description="Its size and mass less the original's.")
    lacks: list[str] = Field(description="The original's options and grade that it doesn't have.")
    fit: Literal["drop_in", "same_size", "redesign"] = Field("redesign", description="By dimensions alone.")
    differs: list[Difference] = Field([], description="What still differs, unless it is a redesign.")
    weakest_c_100_km_n: float | None = Field(None, description="In the direction in which it carries least.")
    weakest_c0_n: float | None = None
    shortfall: str = Field("", description="Says so if one of those is lower than the original's.")


class Alternatives(Schema):
    alternatives: list[Alternative]
    ignored: list[str] = []


class Fault(Schema):
    field: str | None
    loc: list[str]
    type: str
    msg: str
    position: int | None = Field(default=None, description="Of the fault in an order code, from 1.")
    nearest: list[str] = Field(default=[], description="Valid order codes close to the one given.")


class Faults(Schema):
    detail: list[Fault]
