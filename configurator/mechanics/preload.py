"""Preload of cage guides by set screws. PM 2025, assembly instructions."""


def set_screw_force_n(
    screw_pitch_mm: float, rating_n_per_mm: float, preload_pct: float, element_factor: int
) -> float:
    """Force of one set screw: g / t · C · p / 100 · f, with f = 1 for rollers and 2 for balls and needles.

    `rating_n_per_mm` is C / t. PM's example, an RSDE-3150 at 8 %:

    >>> round(set_screw_force_n(25, 392 / 3.3, 8, 1), 1)
    237.6
    """
    return screw_pitch_mm * rating_n_per_mm * preload_pct / 100 * element_factor


def set_screw_torque_ncm(force_n: float, screw_factor_cm: float) -> float:
    """Torque = force · a. Friction in the thread is not included.

    >>> round(set_screw_torque_ncm(237.6, 0.0469), 2)
    11.14
    """
    return force_n * screw_factor_cm
