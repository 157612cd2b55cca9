from catalog.models import Fixture, Series, SpringPad
from configurator.families.rules import HARD_STOPS
from configurator.model.product import Instruction
from configurator.notation.text import Joined, Text


def instructions(series: Series, fixture: Fixture | None, pad: SpringPad | None) -> list[Instruction]:
    fastening = (
        Text("Clamp each unit between two {fixture} fixtures.", fixture=fixture)
        if fixture
        else Text("Screw each unit to its seat.")
    )
    if pad:
        preload = Text(
            "Turn the {screw} screw of each {pad} pad in, to no more than {limit:N}.",
            screw=pad.screw,
            pad=pad,
            limit=pad.load_max_n,
        )
    else:
        preload = Text("The load itself presses the units on. Opposed units need a means of adjustment.")
    aligned = Text("It must lie parallel to the raceway and point along the travel, or its rollers skew.")
    return [
        Instruction(
            Text("Raceway"), Joined(filter(None, [series.raceway, Text("Keep it clean and covered.")]))
        ),
        Instruction(Text("Units"), Joined([Text("Use one height class in each plane."), fastening, aligned])),
        Instruction(Text("Preload"), preload),
        Instruction(
            Text("Lubrication"),
            Joined(
                filter(
                    None,
                    [
                        Text("Grease the units, and run the slide to spread it before loading it."),
                        series.lubrication,
                    ],
                )
            ),
        ),
        HARD_STOPS,
    ]
