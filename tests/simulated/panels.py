"""Many series of one kind, some with a stranger among them, and how often `compare` singles one out."""

import numpy as np

from acfcore import compare
from tests.simulated.scenarios import Draw, arma, repeating, summed

KINDS: dict[str, Draw] = {
    "white noise": arma(),
    "AR(1), 0.7": arma((0.7,)),
    "random walk": summed(arma()),
    "season of 12": repeating("sine", 12, arma((0.4,))),
}


def singled_out(
    kind: str, stranger: str | None, repeats: int, count: int = 30, n: int = 200
) -> tuple[float, float]:
    """The shares of panels in which the stranger stands out, and in which another series does."""
    rng, found, false = np.random.default_rng(5), 0, 0
    for _ in range(repeats):
        columns = [KINDS[stranger or kind](rng, n), *(KINDS[kind](rng, n) for _ in range(count - 1))]
        standouts = set(compare(np.column_stack(columns), period=12).standouts)
        found += 0 in standouts
        false += bool(standouts - ({0} if stranger else set()))
    return found / repeats, false / repeats
