import statistics
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    measured: str
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "met", False: "**missed**", None: ""}[self.met]
        return f"| {self.what} | {self.measured} | {self.target} | {verdict} |"

    @classmethod
    def ratio(cls, what: str, own_ms: float, against_ms: float, most: float) -> "Row":
        ratio = own_ms / against_ms
        return cls(
            what, f"{ratio:.3g} × ({own_ms:.1f} / {against_ms:.1f} ms)", f"≤ {most:g} ×", ratio <= most
        )


def once_ms(task: Callable[[], object]) -> float:
    start = time.perf_counter()
    task()
    return 1000 * (time.perf_counter() - start)


def medians_ms(tasks: Sequence[Callable[[], object]], rounds: int = 31) -> list[float]:
    """The tasks take turns, so that a slow spell of the machine hits them alike. A first round warms up."""
    timed = [[once_ms(task) for task in tasks] for _round in range(rounds + 1)]
    return [statistics.median(times) for times in zip(*timed[1:], strict=True)]
