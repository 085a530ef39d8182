"""New parts for a wall that has ours already. The old ones go in the same edit, as on the way back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

from wallwright.conversion.record import (
    Record,
    UnreadableRecord,
    agree,
    read_record,
    remove_record,
    signature_of,
    write_record,
)
from wallwright.conversion.restored import Restored, as_measured, as_recorded
from wallwright.conversion.results import Options, Refusal, Unchanged
from wallwright.conversion.to_layers.plan import LayersPlan, plan_layers
from wallwright.conversion.to_layers.recognition import Recognition, recognised
from wallwright.conversion.to_layers.recorded import RestoredLayer
from wallwright.conversion.to_parts.announcement import announced_by
from wallwright.conversion.to_parts.frames import Framer, Partners
from wallwright.conversion.to_parts.parts import NewPart, RecordedMaterial
from wallwright.conversion.to_parts.plan import PartsPlan, plain_parts
from wallwright.conversion.to_parts.recording import Written, renewed
from wallwright.conversion.to_parts.surroundings import are_as_recorded
from wallwright.editing.data import write_styles
from wallwright.editing.editor import Editor
from wallwright.editing.states import Announced, shares_of
from wallwright.elements.element import Wall, element_of
from wallwright.elements.layers import Layer
from wallwright.elements.representations import Representation
from wallwright.framing.members import Role
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.data import Data
from wallwright.ifc.entities import Unmeasurable, is_a
from wallwright.ifc.properties import property_sets_of
from wallwright.joining.trades import Joined, Trade, traded
from wallwright.settings.framing import PRESETS, FramingSettings


@dataclass
class Renewal:
    """A renewal holds the parts that a wall is to get, and the way back by which its old ones go.

    It `follows_edits` where the old parts were moved or reshaped, and the new ones fill what those make up.
    """

    new: PartsPlan
    back: LayersPlan
    record: Record
    follows_edits: bool

    @property
    def element(self) -> Wall:
        assert isinstance(self.back.element, Wall)
        return self.back.element

    @property
    def losses(self) -> list[str]:
        return self.back.body.losses

    @property
    def notes(self) -> list[str]:
        return [*self.losses, *(self.back.body.notes if self.follows_edits else ()), *self.new.notes]

    @property
    def announced(self) -> Announced:
        """Give what it is meant to change: the wall is to hold the new parts, and nothing else."""
        gains = {"IfcRelVoidsElement"} & set(self.back.announced.gains if self.follows_edits else ())
        old = Announced(dict.fromkeys(shares_of(self.element), ()), drops={"IfcRelAggregates"}, gains=gains)
        return old | announced_by(self.new, in_full=True)

    def apply(self, editor: Editor) -> None:
        wall, new, record = self.element, self.new, self.record
        styles = write_styles(editor, record.styles)
        parts, types = new.write(editor, styles)
        editor.release(*styles)
        sibling = wall.type.entity if wall.type and wall.type.global_id in record.added_types else None
        surface = self.back.comparison.surface
        written = Written(parts, sibling, surface.entity if surface else None)
        if self.follows_edits:
            self.back.write_openings(editor)
            record = _following(record, new, self.back.body.sense)
        attributes = [*map(_described, new.layers)]
        record = renewed(editor, record, new.element, new.parts, new.framed, written, attributes, new.body)
        added = [each.GlobalId for each in (*types, sibling) if each]
        self.back.remove_parts(editor)
        remove_record(editor, wall.entity)
        write_record(editor, wall.entity, new.with_options(replace(record, added_types=added)))


@dataclass(frozen=True)
class OwnParts:
    """These are the parts that we gave a wall, as they are now. Get them from `own_parts_of`."""

    wall: Wall
    record: Record
    found: Recognition
    restored: Restored | None
    like: Representation
    partners: Partners = field(default_factory=dict)  # the walls that it is being joined to

    @property
    def frames(self) -> list[int]:
        """List the places of the layers that are frames."""
        pairs = enumerate(zip(self.record.layers, self.found.groups, strict=True))
        return [
            n
            for n, (layer, group) in pairs
            if layer.framed and any(is_a(p.entity, "IfcMember") for p in group)
        ]

    @property
    def unjoined(self) -> Restored | None:
        """Give the restored wall, unless its plain parts, or a frame without joints, have been edited."""
        plain = {n for n, layer in enumerate(self.record.layers) if layer.had_parts and not layer.framed}
        is_intact = self.found.unedited or (self.record.trades and self.frames and plain <= self.found.intact)
        return self.restored if is_intact else None

    def framer(self, given: Framer | None) -> Framer | None:
        """Return the framer that is given if it frames the wall, or else the one that has. Raise Refusal."""
        framer = given and replace(given, frames=self.frames)
        if framer and self.restored and framer.stud_layers(self.restored):
            return framer
        if not self.frames:
            return None
        if settings := self.wall.before_parts.framing:
            return Framer(settings, "auto", self.frames)
        raise Refusal("Framing unknown", "Its frame does not tell how it was laid out. Give `--framing` too.")

    def plan(self, wall: Wall, framer: Framer | None, trades: Sequence[Trade] | None = None) -> PartsPlan:
        """Return the parts that the restored wall would get with these trades, or else with its own."""
        notes: list[str] = []
        trades = self.record.trades if trades is None else trades
        joined = Joined(trades, traded(wall, trades)) if trades else None
        parts = plain_parts(wall, self.like, notes, joined)
        plan = PartsPlan(wall, self.like, wall.entity.is_a(), parts, notes, joined=joined)
        if framer:
            framer.frame(wall, plan, self.partners)
        return plan

    def renewal(self, options: Options, plan: Callable[[Restored], PartsPlan]) -> Renewal:
        """Return the edit that gives the wall the planned parts in place of these. Raise Refusal."""
        unedited = self.unjoined
        if self.record.trades and not unedited:
            raise Refusal(
                "Parts were reshaped",
                "Its joined parts were moved or reshaped. Convert it to standard first.",
            )
        new = plan(unedited) if unedited else None
        back = plan_layers(self.wall, Options(allow_loss=True))
        new = new or plan(as_measured(self.wall, back.body))
        if (losses := back.body.losses) and not options.allow_loss:
            reason = f"Its parts would be made anew. {' '.join(losses)} `--allow-loss` does it all the same."
            raise Refusal("Something would be lost", reason, losses)
        if options.quantities or self.has_quantities:
            new.quantify()
        if options.properties or self.record.inherits:
            new.inherit()
        new.parts = [self._dressed(part, new.layers) for part in new.parts]
        return Renewal(new, back, self.record, follows_edits=unedited is None)

    def were_made_by(self, framer: Framer, plan: Callable[[Restored], PartsPlan]) -> bool:
        """Tell whether the framer would only make again the frame that the record lists."""
        record, wall = self.record, self.restored
        framed = {n for n, layer in enumerate(record.layers) if layer.framed}
        if wall is None or not framed:
            return False
        if record.surroundings is None:
            # Version 1 says nothing of how its frame was made, so the frames themselves are compared.
            return framer.settings in PRESETS.values() and _has_sums(record, plan(wall))
        return (
            framer.settings == self.wall.before_parts.framing
            and are_as_recorded(wall, record.surroundings)
            and set(self.frames) <= set(framer.stud_layers(wall))
            and (framer.built_layers(wall) == framed or plan(wall).framed == framed)
        )

    @property
    def has_quantities(self) -> bool:
        links = (each for part in self.wall.parts for each in property_sets_of(part.survey.ifc, part.entity))
        return any(is_a(link.other, "IfcElementQuantity") for link in links)

    def _dressed(self, part: NewPart, layers: tuple[Layer, ...]) -> NewPart:
        """Return the part with a material that only the record still has, and with the old part's colour."""
        layer = layers[part.layer] if part.layer < len(layers) else None
        if part.material is None and isinstance(layer, RestoredLayer) and layer.material_data:
            part = replace(part, material=RecordedMaterial.of(layer.material_data))
        old = layer.parts[0].entity if layer and layer.parts and not part.type else None
        body = element_of(self.wall.survey, old).representations.body if old else None
        return replace(part, styles=[body.styles] * len(part.solids)) if body else part


def own_parts_of(wall: Wall) -> OwnParts:
    """Return the parts that we gave a wall. Raise Unchanged if it has others, which must not be replaced."""
    try:
        record = read_record(wall)
    except UnreadableRecord as error:
        raise Unchanged(f"It keeps its parts, since its record cannot be read: {error}.") from None
    like = next((part.representations.body for part in wall.substance if part.has_body), None)
    if record is None or like is None:
        raise Unchanged("It keeps its parts, which have no record of ours. Convert it to standard first.")
    if wall.has_body:
        raise Unchanged("It keeps its parts, since it has a Body beside them (body-on-whole).")
    stacking = wall.usage_stacking if record.usage else wall.stacking
    found = recognised(wall, record, [part for part in wall.solid_parts if not part.is_fitting], stacking)
    return OwnParts(wall, record, found, as_recorded(wall, record, found, stacking), like)


def plan_framing_anew(own: OwnParts, options: Options, framer: Framer) -> Renewal:
    """Work out a frame for a wall that has parts. Raise Unchanged where it would get the one it was given."""
    framer = replace(framer, frames=own.frames)

    @cache
    def plan(restored: Restored) -> PartsPlan:
        planned = own.plan(restored, framer)
        if planned.framed:
            return planned
        if own.frames:
            raise Unchanged("It keeps its frame, since the layer that is chosen now cannot be framed.")
        raise Unchanged(*planned.notes)

    if own.were_made_by(framer, plan):
        raise Unchanged
    return own.renewal(options, plan)


def plan_same_framing(wall: Wall) -> tuple[Renewal, str | None] | None:
    """Work out the wall's frame anew by the settings that it has, whatever is lost, or return None.

    For a frame that names no settings, also return the words for those that are guessed.
    """
    try:
        own = own_parts_of(wall)
        guess, settings = (None, before) if (before := wall.before_parts.framing) else _likely_framing(own)
        if settings is None or not own.frames:
            return None
        framer = Framer(settings, "auto", own.frames)
        renewal = own.renewal(Options(allow_loss=True), partial(own.plan, framer=framer))
    except (Unchanged, Refusal, Unmeasurable, NotClosed):
        return None
    return (renewal, guess) if renewal.new.framed.issuperset(own.frames) else None


def _likely_framing(own: OwnParts) -> tuple[str | None, FramingSettings | None]:
    """Return the project's settings or the preset that leaves most studs on their grid, if any does."""
    restored, project = own.restored, own.wall.survey.settings.framing
    pieces = [signature_of([part.solids]) for n in own.frames for part in own.found.groups[n]]

    def kept(settings: FramingSettings) -> int:
        parts = own.plan(restored, Framer(settings, "auto", own.frames)).parts if restored else []
        studs = (signature_of([part.solids]) for part in parts if part.name in (Role.STUD, Role.CRIPPLE))
        return sum(any(agree(stud, each) for each in pieces) for stud in studs)

    candidates = ({"the project's settings": project} if project else {}) | PRESETS
    counts = {name: kept(settings) for name, settings in candidates.items()}
    likeliest = max(counts, key=counts.__getitem__)
    return (likeliest, candidates[likeliest]) if counts[likeliest] else (None, None)


def _described(layer: Layer) -> Data:
    assert isinstance(layer, RestoredLayer)
    return layer.attributes | ({"Material": layer.material_data} if layer.material_data else {})


def _has_sums(record: Record, plan: PartsPlan) -> bool:
    """Tell whether a record of version 1 has the sums of the planned frames and sheets, and of no others."""

    def sums(number: int) -> list[float]:
        parts = [part for part in plan.parts if part.layer == number and number in plan.framed]
        return signature_of([part.solids for part in parts], sum(len(part.holes) for part in parts))

    return all(agree(each.signature if each.framed else [], sums(n)) for n, each in enumerate(record.layers))


def _following(record: Record, plan: PartsPlan, sense: int) -> Record:
    """Return the record with the Body that edited parts make up, in place of the one that the wall had."""
    wall = plan.element
    solids = [solid for layer in wall.layers for solid in layer.solids]
    span = [round(float(each), 7) + 0.0 for each in wall.section.span]
    upward = wall.stacking.is_extruded(solids, forward=True)
    return replace(record, sense=sense, span=span, upward=upward, own_items=False)
