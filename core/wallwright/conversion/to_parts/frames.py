"""Replacing a wall's plain parts by a stud frame, its insulation and its sheets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from wallwright.conversion.to_parts import framed_layers
from wallwright.conversion.to_parts.parts import NewMaterial, NewPart
from wallwright.conversion.to_parts.plan import PartsPlan
from wallwright.conversion.to_parts.surroundings import (
    contact_of,
    corners_in,
    ends_against,
    laps_in,
    surroundings_of,
)
from wallwright.conversion.to_parts.types import PartType
from wallwright.elements.element import Wall
from wallwright.elements.junctions import meetings_of
from wallwright.elements.layers import Layer
from wallwright.elements.tilted import Tilted
from wallwright.framing.elevation import SNAP, Elevation
from wallwright.framing.layout import lay_out
from wallwright.framing.members import PLATES, STUDS, Box, Role
from wallwright.framing.openings import Caution, Trouble
from wallwright.framing.panels import Panel, Unframeable, panel_of
from wallwright.framing.pieces import WIDEST_HOLE, Piece, frame_pieces, sheet_pieces
from wallwright.geometry import volumes
from wallwright.geometry.areas import elevation_of
from wallwright.geometry.axes import Line
from wallwright.geometry.curves import Point
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import Array, inverse
from wallwright.geometry.volumes import NotClosed, Volume
from wallwright.ifc.entities import Entity, Unmeasurable, is_a
from wallwright.settings.framing import MM, FramingSettings

Partners: TypeAlias = Mapping[Wall, Sequence[Layer]]


class _Kind(NamedTuple):
    ifc_class: str
    predefined_type: str
    noun: str
    mark: str


_KINDS = {
    **dict.fromkeys((*STUDS, Role.CORNER_POST), _Kind("IfcMember", "STUD", "Stud", "S")),
    **dict.fromkeys((*PLATES, Role.SILL, Role.HEAD), _Kind("IfcMember", "PLATE", "Plate", "P")),
    Role.NOGGIN: _Kind("IfcMember", "USERDEFINED", "Noggin", "N"),
    Role.LINTEL: _Kind("IfcBeam", "LINTEL", "Lintel", "L"),
    Role.SHEET: _Kind("IfcPlate", "SHEET", "Sheet", "B"),
    Role.INSULATION: _Kind("IfcBuildingElementPart", "INSULATION", "Insulation", "I"),
}
_TIMBER = NewMaterial("Timber", "wood", (0.87, 0.70, 0.45))
_STEEL = NewMaterial("Steel", "steel", (0.66, 0.69, 0.72))
_INSULATION = NewMaterial("Insulation", "insulation", (0.93, 0.62, 0.62))
# The materials that a frame gets where its layer names none that would do.
STOCK = {each.name: each for each in (_TIMBER, _STEEL, _INSULATION)}
_TROUBLES = {
    Trouble.WIDE_SPAN: "is wider than the lintel table goes, and has its deepest lintel",
    Trouble.TRIMMED_LINTEL: "has too little headroom for its lintel, which is trimmed",
    Trouble.HUNG_LINTEL: "leaves no room for a jack, so its lintel must be hung",
    Trouble.NO_LINTEL: "leaves no room for a lintel",
}
# Studs that are named as metal are this thick, in millimetres, where the settings give no gauge.
_USUAL_GAUGE_MM = 0.6
# No stud is deeper.
_DEEPEST = 1.0
# More bays than this come of a wrong unit, and would take for ever.
_MOST_BAYS = 5000


@dataclass(frozen=True)
class Framer:
    """A framer frames the walls of one conversion.

    `frames` has the places of the layers that are frames already, which the choice "auto" then keeps to.
    """

    settings: FramingSettings
    layer: str | int
    frames: Sequence[int] = ()

    def frame(self, wall: Wall, plan: PartsPlan, partners: Partners | None = None) -> None:
        """Put frames and sheets into the plan. A layer that cannot have them keeps its part, with a note.

        `partners` has the walls that this one is being joined to, with the joined layers that are
        to be their frames.
        """
        try:
            axis, numbers = _axis_of(wall), self._chosen(wall)
        except Unframeable as error:
            plan.notes.append(f"It has plain parts and no frame: {error}.")
            return
        work = _Work(self, wall, plan, axis, partners or {})
        for number in numbers:
            work.attempt(number, work.frame(number), "a frame")
        for number in self._boards(wall, numbers) if plan.framed else ():
            work.attempt(number, work.sheets(number), "sheets")
        if plan.framed:
            plan.framing, plan.surroundings = self.settings, surroundings_of(wall)

    def stud_layers(self, wall: Wall) -> list[int]:
        """Return the places of the wall's layers that are to be frames."""
        try:
            _axis_of(wall)
            return self._chosen(wall)
        except Unframeable:
            return []

    def built_layers(self, wall: Wall) -> set[int]:
        """Return the places of the wall's layers that are to be frames or sheets."""
        frames = self.stud_layers(wall)
        return {*frames, *self._boards(wall, frames)} if frames else set()

    def double_plates(self, wall: Wall) -> dict[int, float]:
        """Return the thickness of one plate, by the place of each frame that is to have two top plates."""
        if self.settings.top_plates < 2 or self.settings.steel_gauge_mm:
            return {}
        timber = (n for n in self.stud_layers(wall) if not framed_layers.is_metal(wall.layers[n]))
        return dict.fromkeys(timber, self.settings.thickness)

    def frames_in(self, wall: Wall) -> list[list[Solid]]:
        """Return the solids of each frame that another wall has, or else of each layer that would be one."""
        try:
            layers = wall.part_layers if wall.parts else wall.layers
            members = ([s for p in x.parts if is_a(p.entity, "IfcMember") for s in p.solids] for x in layers)
            if built := [own for own in members if own]:
                return built
            present = [n for n, layer in enumerate(layers) if layer.parts]
            return [layers[n].solids for n in framed_layers.layers_to_frame(layers, present, self.layer)]
        except (Unframeable, Unmeasurable, NotClosed):
            return []

    def _chosen(self, wall: Wall) -> list[int]:
        present = [n for n, layer in enumerate(wall.layers) if layer.parts]
        kept = [n for n in self.frames if n in present] if self.layer == "auto" else []
        return kept or framed_layers.layers_to_frame(wall.layers, present, self.layer)

    def _boards(self, wall: Wall, frames: list[int]) -> list[int]:
        others = (n for n, layer in enumerate(wall.layers) if layer.parts and n not in frames)
        return [n for n in others if self.settings.sheets and framed_layers.is_board(wall.layers[n])]


def _axis_of(wall: Wall) -> Line:
    """Return the axis of a wall that is straight and upright. Raise Unframeable for any other."""
    if not isinstance(wall.axis, Line):
        raise Unframeable("it is not straight")
    if isinstance(wall.stacking, Tilted):
        raise Unframeable("it does not stand upright on its axis")
    return wall.axis


class _Work:
    """This is the work on one wall, which is seen in elevation."""

    def __init__(self, framer: Framer, wall: Wall, plan: PartsPlan, axis: Line, partners: Partners) -> None:
        self.framer, self.plan, self.wall, self.axis, self.partners = framer, plan, wall, axis, partners
        self.to_wall = elevation_of(axis)

    def attempt(self, number: int, planned: Iterator[NewPart], what: str) -> None:
        from shapely.errors import ShapelyError

        plan = self.plan
        try:
            parts = list(planned)
        except (Unframeable, Unmeasurable, NotClosed, ShapelyError) as error:
            plan.notes.append(
                f"Layer {number + 1} ({plan.layers[number].title}) is plain, not {what}: {error}."
            )
            return
        plan.parts = sorted([p for p in plan.parts if p.layer != number] + parts, key=lambda part: part.layer)
        plan.framed.add(number)

    def frame(self, number: int) -> Iterator[NewPart]:
        settings, layer, panel = self.framer.settings, self.plan.layers[number], self._panel(number)
        _require_frameable(panel, settings)
        notes: list[str] = []
        if framed_layers.is_metal(layer) and not settings.steel_gauge_mm:
            settings = replace(settings, steel_gauge_mm=_USUAL_GAUGE_MM)
            notes.append(
                f"Layer {number + 1} ({layer.title}) is named as metal, so it has channels. They are taken "
                f"to be {_USUAL_GAUGE_MM} mm thick, since the framing settings give no steel_gauge_mm."
            )
        layout = lay_out(self._with_laps(self._elevation(number, panel), number, notes), settings)
        if not layout.members:
            raise Unframeable("no member fits in it")
        notes += map(self._warning, layout.cautions)
        if settings.service_holes and settings.hole_diameter_mm * MM > WIDEST_HOLE * panel.depth:
            notes.append(f"The studs of layer {number + 1} are too shallow for service holes.")
        self.plan.notes += [note for note in notes if note not in self.plan.notes]
        studs = _stud_material(layer, settings)
        insulation = layer.material if framed_layers.is_insulation(layer) else _INSULATION
        for piece in frame_pieces(panel, layout, self._origin[1], settings, bool(self.plan.joined)):
            yield self._part(number, piece, insulation if piece.role == Role.INSULATION else studs)

    def sheets(self, number: int) -> Iterator[NewPart]:
        for piece in sheet_pieces(self._panel(number), self._origin, self.framer.settings):
            yield self._part(number, piece, self.plan.layers[number].material)

    def _elevation(self, number: int, panel: Panel) -> Elevation:
        wall, layer, whole = self.wall, self.plan.layers[number], Box(*panel.outline.bounds)
        faces = layer.low, layer.high
        contacts = (contact_of(wall, face, corners) for corners in self._frames_beside for face in faces)
        abutments = sorted(box for box in contacts if box and min(box.shared_with(whole)) > SNAP)
        junctions = [end for end in ends_against(wall) if all(max(end.apart(box)) >= 0 for box in abutments)]
        boards = framed_layers.linings_of(self.plan.layers, number) if self.plan.joined else []
        linings = [volumes.shadow_of(self._volume(self.plan.layers[n].solids)) for n in boards]
        return Elevation(panel.outline, panel.voids, (*junctions,), self._origin, (*abutments,), (*linings,))

    def _with_laps(self, elevation: Elevation, number: int, notes: list[str]) -> Elevation:
        """Return the elevation with the laps of a layer's top plates, if they were made for such plates."""
        layer, trades = self.plan.layers[number], self.plan.joined.trades if self.plan.joined else ()
        gaps, tongues = laps_in(self.wall, (layer.low, layer.high), trades)
        t = self.framer.double_plates(self.wall).get(number, 0.0)
        if all(abs(box.height - t) < SNAP for box in gaps + tongues):
            return replace(elevation, gaps=gaps, tongues=tongues)
        notes.append(
            "Its top plates step round laps that were made for other settings. `--join` renews those."
        )
        return elevation

    @cached_property
    def _frames_beside(self) -> list[Array]:
        """List the corners of each frame of the walls that meet this one, be it planned or built."""
        frames = {other.step_id: (other, [x.solids for x in own]) for other, own in self.partners.items()}
        for other in (meeting.arms[1].wall for meeting in meetings_of(self.wall)):
            if other.step_id not in frames:
                frames[other.step_id] = other, self.framer.frames_in(other)
        return [corners_in(self.wall, other, each) for other, own in frames.values() for each in own if each]

    @cached_property
    def _origin(self) -> Point:
        """Give the foot of the wall's start, which is where its layers start once they are joined."""
        first = self.wall.section.sides.first
        if self.plan.joined:
            joined = self._volume([solid for layer in self.plan.layers for solid in layer.solids])
            first = min(first, joined.bounding_box()[0])
        return first, self._volume(self.wall.body).bounding_box()[1]

    @cached_property
    def _openings(self) -> list[Volume]:
        return [self._volume([void.solid]) for void in self.wall.opening_shapes()]

    def _volume(self, solids: Sequence[Solid]) -> Volume:
        return volumes.union_of(solids).transform(np.array(inverse(self.to_wall)[:3]))

    def _panel(self, number: int) -> Panel:
        layer, volume = self.plan.layers[number], self._volume(self.plan.layers[number].solids)
        if not volumes.has_substance(volume):
            raise Unframeable("nothing of the body lies in it")
        return panel_of(volume, self._openings, (-layer.high, -layer.low), self.wall.survey.tolerance.length)

    def _part(self, number: int, piece: Piece, material: Entity | NewMaterial | None) -> NewPart:
        kind = _KINDS[piece.role]
        return NewPart(
            number,
            str(piece.role),
            [solid.moved(self.to_wall) for solid in piece.solids],
            material,
            ifc_class=kind.ifc_class,
            object_type=str(piece.role),
            predefined_type=kind.predefined_type,
            transform=self.to_wall @ piece.transform,
            type=PartType(kind.noun, kind.mark, piece.size, piece.pattern),
            holes=[hole.moved(self.to_wall) for hole in piece.holes],
        )

    def _warning(self, caution: Caution) -> str:
        span = self.wall.survey.units.show_span(caution.opening.left, caution.opening.right)
        return f"The opening from {span} along it {_TROUBLES[caution.trouble]}."


def _require_frameable(panel: Panel, settings: FramingSettings) -> None:
    if panel.depth > _DEEPEST:
        raise Unframeable("it is too thick")
    outline = panel.outline
    if outline.area < min(outline.convex_hull.area / 4, outline.length * settings.thickness):
        raise Unframeable("its body is an open frame already")
    box = Box(*outline.bounds)
    rise = min(settings.sheet_height, settings.noggin_spacing_mm * MM or settings.sheet_height)
    if (box.width / settings.spacing + 1) * (box.height / rise + 1) > _MOST_BAYS:
        raise Unframeable(f"it would have over {_MOST_BAYS:,} bays")


def _stud_material(layer: Layer, settings: FramingSettings) -> Entity | NewMaterial | None:
    """Return the layer's own material if studs can be made of it, and otherwise timber or steel."""
    is_metal = framed_layers.is_metal(layer)
    if framed_layers.is_stud_material(layer) and (is_metal or not settings.steel_gauge_mm):
        return layer.material
    return _STEEL if settings.steel_gauge_mm else _TIMBER
