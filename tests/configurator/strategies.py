from hypothesis import strategies as st


def spread(low_exponent, high_exponent):
    """Values spread evenly over the decades."""
    return st.floats(low_exponent, high_exponent).map(lambda exponent: float(f"{10**exponent:.4g}"))


OPTIONS = ["SS", "ACC", "SF", "RI", "MP", "UHV", "CL"]

applications = st.fixed_dictionaries(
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
        "cage": st.sampled_from(["KREV", "FF-ZW", "HW"]),
        "end_piece": st.sampled_from(["GH", "GW-A", "GCA"]),
        "screws": st.sampled_from(["all", "none"]),
    },
)
