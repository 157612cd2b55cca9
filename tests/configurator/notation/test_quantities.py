import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.numbers import NumberError
from configurator.notation import quantities as q


@pytest.mark.parametrize(
    ("typed", "dimension", "expected"),
    [
        ("50 kg", q.FORCE, 490.5),
        ("1,2 kN", q.FORCE, 1200),
        ("2KN", q.FORCE, 2000),
        ("110 lbf", q.FORCE, 489.304),
        ("1 200", q.FORCE, 1200),
        ("1\u202f200 N", q.FORCE, 1200),
        ("1'200", q.FORCE, 1200),
        ("1.200,5", q.FORCE, 1200.5),
        ("1,200.5", q.FORCE, 1200.5),
        ("1.200.000", q.FORCE, 1_200_000),
        ("0,125", q.FORCE, 0.125),
        ("2e3", q.FORCE, 2000),
        ("5 mN", q.FORCE, 0.005),
        ("5 MN", q.FORCE, 5e6),
        ("2 in", q.LENGTH, 50.8),
        ('2"', q.LENGTH, 50.8),
        (",5 m", q.LENGTH, 500),
        ("500 μm", q.LENGTH, 0.5),
        ("30 m/min", q.SPEED, 0.5),
        ("5 g", q.ACCELERATION, 49.05),
        ("10 m/s^2", q.ACCELERATION, 10),
        ("−20 °C", q.TEMPERATURE, -20),
        ("212F", q.TEMPERATURE, 100),
        ("2 Hz", q.CYCLES, 120),
    ],
)
def test_reads_what_people_type(typed, dimension, expected):
    for decimal_mark in (".", ",", None):
        assert q.read(typed, dimension, decimal_mark) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "mark", "expected"),
    [
        ("1,200", ".", 1200),
        ("1,200", ",", 1.2),
        ("1.200", ".", 1.2),
        ("1.200", ",", 1200),
        ("1.200", None, 1.2),
    ],
)
def test_one_mark_before_three_digits_reads_by_the_language(typed, mark, expected):
    assert q.read(typed, q.FORCE, mark) == expected


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,200", "ambiguous. Write 1200 or 1.200"),
        ("heavy", "Enter a number"),
        ("NaN", "Enter a number"),
        ("inf", "Enter a number"),
        (".", "Enter a number"),
        ("1e999", "too large"),
        ("1.2.3", "not grouped"),
        ("12 34", "not grouped"),
        ("1,2.5", "not grouped"),
        ("5 mm", "“mm” is no unit"),
        ("5 mn", "“mn” is no unit"),
        ("10²", "no unit"),
        ("1/2", "no unit"),
        ("9" * 50, "too long"),
    ],
)
def test_refuses_with_the_cause(typed, cause):
    with pytest.raises(NumberError, match=cause):
        q.read(typed, q.FORCE, None)


@given(st.decimals(-9999, 9999, places=3), st.sampled_from([".", ",", None]))
def test_a_written_value_reads_the_same_everywhere(value, mark):
    assert q.read(q.write(float(value)), q.LENGTH, mark) == float(value)
