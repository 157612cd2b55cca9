"""Applications of the kind that people bring, the same ones for the same seed."""

import random


def _between(dice, low, high):
    """Spread evenly over the decades, with three digits."""
    return float(f"{low * (high / low) ** dice.random():.3g}")


def _application(dice):
    stroke = round(_between(dice, 8, 600))
    found = {"stroke": stroke, "orientation": dice.choice(["horizontal"] * 4 + ["vertical"] * 2 + ["wall"])}
    if dice.random() < 0.3:
        found["load"] = _between(dice, 20, 30_000)
    else:
        found |= {"m1": _between(dice, 0.5, 200), "rail_distance": dice.randint(40, 300)}
        found |= {"m1_x": dice.randint(-30, 30), "m1_y": dice.randint(-30, 30), "m1_z": dice.randint(15, 120)}
    motion = dice.choice(["none", "speed", "speed", "cycles", "cycles and ramps"])
    if motion == "speed":
        found |= {"speed": _between(dice, 0.05, 1.2), "acceleration": _between(dice, 0.5, 40)}
    elif motion != "none":
        found["cycles"] = round(_between(dice, 0.05, 0.9) * 30_000 / stroke)
        if motion == "cycles and ramps":
            least = 16 * stroke / 1000 * (found["cycles"] / 60) ** 2
            found["acceleration"] = float(f"{least * dice.uniform(1.05, 2):.3g}")
    extras = {
        "life": _between(dice, 2000, 200_000),
        "safety": dice.randint(3, 10),
        "accuracy": "Q4",
        "options": dice.choice(["SS", "UHV", "ACC"]),
        "max_length": round(stroke * dice.uniform(1.4, 3)),
        "min_stiffness": _between(dice, 200, 5000),
        "parallelism": dice.randint(1, 5),
    }
    return found | {
        name: value for name, value in extras.items() if dice.random() < (0.6 if name == "life" else 0.15)
    }


def applications(count, seed=1):
    dice = random.Random(seed)
    return [_application(dice) for _ in range(count)]
