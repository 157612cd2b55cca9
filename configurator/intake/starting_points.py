"""Made-up applications to start from. They show how to describe one; they are nobody's data."""

from typing import NamedTuple
from urllib.parse import parse_qsl

from configurator.notation.text import Text


class StartingPoint(NamedTuple):
    name: Text
    query: str

    @property
    def parameters(self) -> dict[str, str]:
        return dict(parse_qsl(self.query))


STARTING_POINTS = [
    StartingPoint(
        Text("Microscope stage"),
        "stroke=50&rail_distance=60&m1=0.8&m1_z=8&m2=0.3&m2_x=15&m2_y=10&m2_z=20"
        "&speed=0.05&acceleration=0.5&accuracy=Q4",
    ),
    StartingPoint(
        Text("Wire bonder axis"),
        "stroke=20&rail_distance=70&m1=2&m1_z=12&m2=0.6&m2_x=35&m2_z=40&drive_z=10"
        "&acceleration=100&cycles=900&life_hours=20000&accuracy=Q4&options=ACC",
    ),
    StartingPoint(
        Text("Machine-tool slide"),
        "stroke=300&rail_distance=260&m1=120&m1_z=60&f1_fx=-1500&f1_fy=800&f1_fz=-2500&f1_x=80&f1_y=40&f1_z=180"
        "&f1_moves=2&drive_z=-30&speed=0.5&acceleration=3&move1_to=180&move2_to=300&move2_speed=0.02"
        "&move3_to=0&move3_dwell=2&life_hours=30000&shocks=1",
    ),
    StartingPoint(
        Text("Pick and place"),
        "stroke=150&rail_distance=80&m1=3&m1_z=35&m2=1.5&m2_y=60&m2_z=70&m2_moves=1&speed=0.8&acceleration=15"
        "&move1_to=150&move1_dwell=0.15&move2_to=0&move2_dwell=0.15&life=20000000 cycles",
    ),
    StartingPoint(
        Text("Vertical Z axis"),
        "stroke=100&rail_distance=90&orientation=vertical&m1=12&m1_x=-20&m1_z=70&drive_z=15"
        "&speed=0.4&acceleration=8&cycles=40&life_hours=20000",
    ),
]
