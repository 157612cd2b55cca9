import pytest

from catalog.numbers import NumberError
from configurator.notation import quantities

FOOT_POUND_NM = 0.3048 * 0.45359237 * 9.80665


@pytest.mark.parametrize(
    ("units", "newton_metres"),
    [
        (["N-m", "N.m", "N m", "N·m", "N–m", "n-m"], 1),
        (["kN-m", "KN-M"], 1000),
        (["N-mm", "mN-m"], 0.001),
        (["kgf-m", "kg-m", "kpm"], 9.80665),
        (["ft-lb", "ft-lbs", "lb-ft", "ft.-lbs.", "lbf·ft"], FOOT_POUND_NM),
        (["in-lbs", "in-lb", "lbf-in", "inch-lbs"], FOOT_POUND_NM / 12),
        (["oz-in"], FOOT_POUND_NM / 12 / 16),
    ],
)
def test_a_moment_is_a_force_and_a_length_however_they_are_joined(units, newton_metres):
    for unit in units:
        assert quantities.read(f"30 {unit}", quantities.MOMENT, ".") == pytest.approx(
            30 * newton_metres, 1e-3
        )


@pytest.mark.parametrize("unit", ["N/m", "N-s", "lb", "N-m-1"])
def test_what_is_no_moment_is_refused_as_typed(unit):
    with pytest.raises(NumberError, match=f"“{unit}” is no unit"):
        quantities.read(f"30 {unit}", quantities.MOMENT, ".")
