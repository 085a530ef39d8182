"""Cutting a wall's parts again, for other joints than those that they were cut for."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat

from wallwright.conversion.again import OwnParts, Renewal
from wallwright.conversion.record import record_links, remove_record, signature_of, write_record
from wallwright.conversion.results import Options, Refusal
from wallwright.conversion.to_layers.comparison import record_losses
from wallwright.conversion.to_parts.frames import Framer
from wallwright.editing.editor import Editor
from wallwright.editing.shapes import new_body, put_on_cad_layer, set_representations
from wallwright.editing.states import Announced, Share
from wallwright.elements.contents import solid_contents_of
from wallwright.elements.element import Element, Wall, element_of
from wallwright.elements.layers import Layer
from wallwright.elements.parts import Part
from wallwright.elements.voids import remaining
from wallwright.geometry.solids import Solid
from wallwright.joining.trades import Trade, traded


@dataclass
class Recut:
    """A recut gives plain parts other Bodies, and so keeps all that an author has put on them.

    `solids` has the new solids of the parts that change, by the places of their layers.
    """

    own: OwnParts
    trades: Sequence[Trade]
    plain: Sequence[Layer]
    joined: Sequence[Layer]
    solids: dict[int, list[Solid]]
    notes: list[str] = field(default_factory=list)

    @property
    def element(self) -> Wall:
        return self.own.wall

    @property
    def announced(self) -> Announced:
        new = {self._part(number): solids for number, solids in self.solids.items()}
        holds: dict[str | None, list[Share]] = {}
        for part, voids in solid_contents_of(self.element).parts.items():
            holds.setdefault(part.material_name, []).append(Share(new.get(part, part.solids), voids))
        stale = {link.relationship.id() for link in record_links(self.element)}
        return Announced(holds, drops=stale, gains={"IfcRelDefinesByProperties"})

    def apply(self, editor: Editor) -> None:
        wall, layers = self.element, list(self.own.record.layers)
        for number, solids in self.solids.items():
            self._write(editor, _element_of(wall, self._part(number)), solids)
            is_joined = self.joined[number] is not self.plain[number]
            layers[number] = replace(
                layers[number],
                pieces=[replace(layers[number].pieces[0], signature=signature_of([solids]))],
                solids=[each for each in self.plain[number].solids if is_joined or each not in solids],
                joined=is_joined,
            )
        remove_record(editor, wall.entity)
        write_record(editor, wall.entity, replace(self.own.record, layers=layers, trades=list(self.trades)))

    def _part(self, number: int) -> Part:
        return self.own.found.groups[number][0]

    def _write(self, editor: Editor, part: Element, solids: list[Solid]) -> None:
        old, to_part = (
            part.representations.body,
            editor.survey.placements.relative(self.element.entity, part.entity),
        )
        assert old, "a part that was measured has a Body"
        new = new_body(editor, [solid.moved(to_part) for solid in solids], old.context, repeat(old.styles))
        put_on_cad_layer(editor, new, old.cad_layer)
        set_representations(editor, part, [new if x is old else x.entity for x in part.representations.all])


def plan_recut(
    own: OwnParts, trades: Sequence[Trade], options: Options, framer: Framer | None = None
) -> Recut | Renewal:
    """Work out the parts that a wall has with these trades. Raise Refusal or Unjoinable.

    Its frame is laid out as before, unless a framer is given that frames it.
    """
    wall = own.unjoined
    if wall is None:
        raise Refusal("Parts were reshaped", "Its parts were moved or reshaped, so they cannot be cut again.")
    framer = own.framer(framer)
    if framer is None and (recut := _in_place(own, wall, trades, options)):
        return recut
    return own.renewal(options, lambda restored: own.plan(restored, framer, trades))


def _in_place(own: OwnParts, wall: Wall, trades: Sequence[Trade], options: Options) -> Recut | None:
    """Return the recut, or None where more than the Bodies of the parts would have to change."""
    if options.quantities or (options.properties and not own.record.inherits):
        return None
    if own.has_quantities or record_losses(own.wall):
        return None
    joined, solids = traded(wall, trades), {}
    for number, (recorded, layer) in enumerate(zip(own.record.layers, joined, strict=True)):
        if not layer.is_gap and (recorded.joined or layer is not wall.layers[number]):
            solids[number], group = remaining(layer.solids, wall.voids), own.found.groups[number]
            if not (solids[number] and len(group) == 1 and _has_plain_body(_element_of(wall, group[0]))):
                return None
        elif not layer.is_gap and layer.parts and not recorded.had_parts:
            return None  # a joint had taken all of it
    return Recut(own, trades, wall.layers, joined, solids)


def _has_plain_body(part: Element) -> bool:
    shapes = part.representations
    return bool(shapes.body and shapes.body.has_one_look and not shapes.aspects_of(shapes.body))


def _element_of(wall: Wall, part: Part) -> Element:
    assert part.entity, "it is a part in the model"
    return element_of(wall.survey, part.entity)
