from catalog.models import FlatCageProfile
from configurator.families.rules import HARD_STOPS
from configurator.model.product import Instruction
from configurator.notation.text import Text


def instructions(profile: FlatCageProfile, insert_nuts: bool) -> list[Instruction]:
    nuts = Instruction(
        Text("Insert nuts"),
        Text("Degrease nuts and counterbores, glue the nuts in and let the glue set under load."),
    )
    return [
        Instruction(
            Text("Prepare"),
            Text("Check seats, shoulders and corner radii against the values below. Deburr and clean them."),
        ),
        *([nuts] if insert_nuts else []),
        Instruction(
            Text("Rails"),
            Text(
                "The face with the large chamfer goes to the shoulder, and the chamfers of a pair stand "
                "diagonally opposite. "
                "Tighten the screws ({screw}) to at most {torque:Nm}, leaving one outer rail loose.",
                screw=profile.screw,
                torque=profile.screw_torque_nm,
            ),
        ),
        Instruction(
            Text("Cages"),
            Text("Centre them at mid-stroke. Fit the end pieces with their chamfer matching the rail's."),
        ),
        Instruction(
            Text("Preload"),
            Text(
                "Push the loose rail in to the preload below, then tighten it. Its screws need clearance "
                "for that."
            ),
        ),
        Instruction(
            Text("Lubrication"),
            Text("Oil or grease raceways and cages before the first run. The preservative can stay on."),
        ),
        HARD_STOPS,
    ]
