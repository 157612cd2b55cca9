"""Loads on the blocks under a rigid table, all equally stiff. Axes and units are those of `loads`."""

from typing import NamedTuple

from configurator.mechanics.loads import Wrench


class BlockLoad(NamedTuple):
    """Forces on one block (pressing is negative fz), and its share of the moments that no spacing takes."""

    x: float
    y: float
    fy: float
    fz: float
    mx: float
    my: float
    mz: float


def spaced(count: int, span_mm: float) -> list[float]:
    """Evenly spaced positions about zero, the outer ones `span_mm` apart.

    >>> spaced(3, 100), spaced(1, 100)
    ([-50.0, 0.0, 50.0], [0.0])
    """
    return [span_mm * (index / (count - 1) - 0.5) for index in range(count)] if count > 1 else [0.0]


def block_loads(wrench: Wrench, xs: list[float], ys: list[float]) -> list[BlockLoad]:
    """Fz_i = Fz/n + Mx·y_i/Σy² − My·x_i/Σx² and Fy_i = Fy/n + Mz·x_i/Σx², for a block at each x on each y.

    >>> [load.fz for load in block_loads(Wrench(0, 0, -400, 0, 20_000, 0), [-50, 50], [0])]
    [0.0, -400.0]
    """
    count = len(xs) * len(ys)
    xx, yy = len(ys) * sum([x * x for x in xs]), len(xs) * sum([y * y for y in ys])
    _fx, fy, fz, mx, my, mz = wrench
    roll, own_mx = (mx / yy, 0.0) if yy else (0.0, mx / count)
    pitch, yaw, own_my, own_mz = (my / xx, mz / xx, 0.0, 0.0) if xx else (0.0, 0.0, my / count, mz / count)
    return [
        BlockLoad(x, y, fy / count + yaw * x, fz / count + roll * y - pitch * x, own_mx, own_my, own_mz)
        for y in ys
        for x in xs
    ]


def with_preload_n(load_n: float, preload_n: float) -> float:
    """What a preloaded block feels: (F / (2.8 V) + 1)^1.5 · V, until the load has used the preload up.

    This project's rule, after Hertz's law for two opposed rows of balls.

    >>> with_preload_n(0, 1000), with_preload_n(3000, 1000)
    (1000.0, 3000)
    """
    return (load_n / (2.8 * preload_n) + 1) ** 1.5 * preload_n if load_n < 2.8 * preload_n else load_n


class Direction(NamedTuple):
    """A block's ratings in one direction as shares of the radial ones, and the maker's X and Y for it."""

    dynamic: float = 1
    static: float = 1
    x: float = 1
    y: float = 1


def larger_plus_half_n(fy: float, fz: float) -> float:
    """
    >>> larger_plus_half_n(100, -300)
    350.0
    """
    return max(abs(fy), abs(fz)) + min(abs(fy), abs(fz)) / 2


def radial_equivalent_n(fy: float, fz: float, lift: Direction, lateral: Direction) -> tuple[float, float]:
    """The pressing load that uses up as much of C, and of C0, as these forces do.

    Lifted, THK takes PE = X·PL + Y·PT in the direction of the larger of the two. Pressed, it gives no
    rule, and this project adds the lateral load over its share of the rating.

    >>> radial_equivalent_n(0, 100, Direction(0.5, 0.5, 1, 1.155), Direction(0.53, 0.43, 0.866, 1))
    (200.0, 200.0)
    """
    side = abs(fy)
    if fz <= 0:
        return side / lateral.dynamic - fz, side / lateral.static - fz
    row = lift if fz >= side else lateral
    combined = row.x * fz + row.y * side
    return combined / row.dynamic, combined / row.static
