"""Which walls are to be joined. One that has our parts is joined as it was before it had any."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from wallwright.conversion.again import OwnParts, own_parts_of
from wallwright.conversion.partners import names_of_joint
from wallwright.conversion.results import Refusal, Unchanged
from wallwright.conversion.to_parts.frames import Framer, Partners
from wallwright.elements.element import Element, Wall, all_walls, element_of
from wallwright.elements.layers import Layer
from wallwright.elements.parts import Part
from wallwright.elements.survey import Survey
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Unmeasurable
from wallwright.joining.joinery import Brief, Joinery
from wallwright.joining.ranks import Built
from wallwright.joining.trades import Trade, are_same


class Briefing:
    """A briefing makes the brief for joining the chosen walls, with Bodies or with our parts.

    `barred` has, by step id, the end of a sentence on why a wall is not to be joined.
    """

    def __init__(
        self, survey: Survey, chosen: Sequence[Element], guesses: bool, framer: Framer | None
    ) -> None:
        self._survey, self._guesses, self._framer = survey, guesses, framer
        self._walls = [each for each in chosen if isinstance(each, Wall)]
        self.own_parts_of = cache(own_parts_of)
        self.barred: dict[int, str] = {}

    def brief(self) -> Brief:
        stand_ins = [self._stand_in(wall) or wall for wall in self._walls]
        free = {wall.global_id for wall in self._walls if self._is_free(wall)}
        fixed = {wall.global_id for wall in all_walls(self._survey) if wall.parts} - free
        kept = {wall.step_id: list(self._kept(wall, fixed)) for wall in self._walls if wall.parts}
        return Brief(stand_ins, self._guesses, self.built, kept, self.barred)

    def bar_frames(self, cause: str) -> None:
        """Leave the joints of the walls that have our frames as they are."""
        self.barred |= {x.step_id: cause for x in self._walls if (own := self._own(x)) and own.frames}

    def built(self, wall: Wall) -> Built:
        """Return which of the wall's layers are to be frames or sheets."""
        own = self._own(element_of(self._survey, wall.entity))
        try:
            framer = own.framer(self._framer) if own else self._framer
        except Refusal:
            framer = None
        if framer is None:
            return Built()
        frames = set(framer.stud_layers(wall))
        return Built(frames, framer.built_layers(wall) - frames, framer.double_plates(wall))

    def frames_joined_to(self, wall: Element, joinery: Joinery | None) -> Partners:
        """Return the walls that this one is being joined to, each with its layers that are to be frames."""
        if joinery is None:
            return {}
        layers = {other: joinery.layers_of(other) for other in joinery.partners(wall)}
        return {other: [own[n] for n in self.built(other).frames] for other, own in layers.items()}

    def is_recut(self, wall: Element, joinery: Joinery) -> bool:
        """Tell whether the wall has our parts, and they were cut for other joints than it is to have."""
        own = self._own(wall)
        return bool(own and self._is_free(wall) and not are_same(joinery.trades_of(wall), own.record.trades))

    def layers_to_measure(self, wall: Element, joinery: Joinery) -> Sequence[Layer]:
        """Return a wall's layers with the parts that joining would give it, or none if it stays as it is."""
        if not wall.parts:
            return joinery.layers_of(wall) if joinery.trades_of(wall) else ()
        if not self.is_recut(wall, joinery):
            return ()
        layers = []
        for layer, group in zip(joinery.layers_of(wall), self.own_parts_of(wall).found.groups, strict=True):
            if layer.solids and not layer.is_gap:
                new = Part(layer.title, (), (layer.material,) if layer.material else ())
                part = replace(group[0] if group else new, solids=tuple(layer.solids))
                layers.append(replace(layer, parts=(part,)))
        return layers

    def _own(self, wall: Element) -> OwnParts | None:
        with suppress(Unchanged, Unmeasurable, NotClosed):
            return self.own_parts_of(wall) if wall.parts and isinstance(wall, Wall) else None
        return None

    def _stand_in(self, wall: Element) -> Wall | None:
        own = self._own(wall)
        return own.unjoined if own else None

    def _is_free(self, wall: Element) -> bool:
        """Tell whether the wall's joints are all to be worked out anew."""
        return wall.step_id not in self.barred and (not wall.parts or self._stand_in(wall) is not None)

    def _kept(self, wall: Wall, fixed: set[str | None]) -> Iterator[Trade]:
        """Yield the wall's trades at the joints of which some wall stays as it is."""
        own = self._own(wall)
        for trade in own.record.trades if own else ():
            is_bound = fixed and any(fixed & name for name in names_of_joint(wall, trade))
            if is_bound or not self._is_free(wall):
                yield trade
