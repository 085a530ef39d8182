"""What a conversion is asked, and what it answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from wallwright.kinds import Kind

Case = Literal["elemented", "standard"]
Status = Literal["converted", "unchanged", "refused"]
WallClass = Literal["auto", "case", "plain"]


@dataclass(frozen=True)
class Conversion:
    """A conversion tells what became of one element, which is a wall unless its `kind` is another.

    `parts` counts the parts that it has now. A refused one has a `reason`, and a short `cause` that it
    shares with those refused alike. `losses` is what `allow_loss` gave up, or would have to.
    """

    global_id: str | None
    step_id: int
    name: str | None
    status: Status
    reason: str | None = None
    notes: tuple[str, ...] = ()
    parts: int = 0
    cause: str | None = None
    losses: tuple[str, ...] = ()
    kind: Kind = "walls"


@dataclass(frozen=True)
class Options:
    wall_class: WallClass = "auto"
    allow_loss: bool = False
    surface: bool = False
    quantities: bool = False
    allow_guess: bool = False
    properties: bool = False
    join: bool = False


class Unchanged(Exception):
    """Raised for an element that is rightly left as it is. The arguments are notes that say why."""


class Refusal(Exception):
    """Raised for an element that cannot be converted truthfully. The reason says why, and what would help."""

    def __init__(self, cause: str, reason: str, losses: Sequence[str] = ()) -> None:
        super().__init__(reason)
        self.cause = cause
        self.losses = tuple(losses)
