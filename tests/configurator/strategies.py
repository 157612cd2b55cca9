from hypothesis import given, settings
from hypothesis import strategies as st


def spread(low_exponent, high_exponent):
    """Values spread evenly over the decades."""
    return st.floats(low_exponent, high_exponent).map(lambda exponent: float(f"{10**exponent:.4g}"))


OPTIONS = ["SS", "ACC", "ACCI", "SF", "RI", "MP", "UHV", "CL"]


def signed(limit):
    return st.integers(-limit, limit)


@st.composite
def bodies(draw):
    """Masses and forces as URL parameters, with the rail distance that they need."""
    parameters = {
        "rail_distance": draw(st.integers(60, 500)),
        "drive_y": draw(signed(50)),
        "drive_z": draw(signed(50)),
    }
    for number in range(1, draw(st.integers(1, 3)) + 1):
        parameters[f"m{number}"] = draw(spread(-0.5, 2))
        parameters |= {f"m{number}_{axis}": draw(signed(150)) for axis in "xyz"}
    for number in range(1, draw(st.integers(0, 2)) + 1):
        parameters |= {f"f{number}_{part}": draw(signed(500)) for part in ("fx", "fy", "fz")}
        parameters |= {f"f{number}_{axis}": draw(signed(150)) for axis in "xyz"}
    return parameters


_plain = st.fixed_dictionaries(
    {"load": spread(0.5, 5.3), "stroke": spread(0.3, 3.2)},
    optional={
        "centred": st.booleans(),
        "life": spread(1, 5),
        "accuracy": st.sampled_from(["Q8", "Q4", "Q2"]),
        "options": st.lists(st.sampled_from(OPTIONS), max_size=2),
        "speed": spread(-1.5, 0.4),
        "acceleration": spread(-0.5, 2.2),
        "temperature": st.sampled_from([-50, 20, 20, 70, 100, 140]),
        "reliability": st.sampled_from([70, 95, 99]),
        "shocks": st.booleans(),
        "orientation": st.sampled_from(["horizontal", "inverted", "wall", "vertical"]),
        "rail_distance": spread(1.3, 2.8),
        "max_length": spread(2, 3.5),
        "cage": st.sampled_from(["KREV", "FF-ZW", "HW", "AA", "AA-SS", "JJ", "KZR"]),
        "slide_length": spread(1.7, 2.8),
        "laid_on": st.booleans(),
        "holes": st.sampled_from(["03", "15"]),
        "unequal": st.booleans(),
        "esm": st.booleans(),
        "rails": st.integers(1, 2),
        "blocks": st.integers(1, 4),
        "block_distance": spread(2, 2.8),
        "seal": st.sampled_from(["UU", "QZKKHH", "QZGG", "none"]),
        "clearance": st.sampled_from(["C1", "C0"]),
        "grade": st.sampled_from(["H", "UP", "P6", "SP10"]),
        "cover_strip": st.booleans(),
        "bellows": st.booleans(),
        "caps": st.booleans(),
        "units": st.integers(1, 10),
        "fixture": st.sampled_from(["SE", "SEB"]),
        "spring_pad": st.booleans(),
        "end_piece": st.sampled_from(["GH", "GW-A", "GCA"]),
        "screws": st.sampled_from(["all", "none"]),
    },
)
described = st.builds(lambda plain, more: {**plain, "load": None, **more}, _plain, bodies())
applications = st.one_of(_plain, _plain, described)


def drawn(strategy, count):
    """The same examples in every run, for tests that share what is worked out from them."""
    examples = []

    @given(strategy)
    @settings(max_examples=count)
    def collect(example):
        examples.append(example)

    collect()
    return examples
