"""The overall lengths, areas and volumes of a whole element, each worked out only when it is asked for."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wallwright.elements.bodies import require_solid
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer, layers_in
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.net import net_space, pieces_of
from wallwright.elements.part_layers import with_gaps
from wallwright.elements.stacking import Face, Section
from wallwright.geometry import volumes
from wallwright.geometry.regions import Shape
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.transforms import Transform, area_normals, inverse, transform_at, transformed
from wallwright.geometry.volumes import Volume
from wallwright.ifc.entities import Unmeasurable, is_a


@dataclass(frozen=True, eq=False)
class Dimensions:
    """These are measured on a Body, or else on parts. Any of them may raise Unmeasurable or NotClosed."""

    element: Element

    @cached_property
    def section(self) -> Section:
        element = self.element
        return element.section if element.has_body else Section(element.stacking, self.solids)

    @cached_property
    def solids(self) -> Sequence[Solid]:
        element = self.element
        parts = [solid for part in element.main_parts for solid in part.solids]
        if element.inner or element.has_body == bool(parts):
            raise Unmeasurable("it is not plain which solids it is made of")
        solids = parts or element.body
        require_solid(solids)
        return solids

    # Volumes

    @cached_property
    def uncut_volume(self) -> float:
        """Give its volume before clippings and openings."""
        return sum(solid.base.volume for solid in self.solids)

    @cached_property
    def body_volume(self) -> float:
        """Give its volume after clippings, and before openings."""
        is_plain = len(self.solids) == 1 and not self.solids[0].cuts
        return self.uncut_volume if is_plain else float(self._body.volume())

    @cached_property
    def net_volume(self) -> float:
        if self._plain_face:
            return self._plain_face.net * self._plain_face.thickness
        return float(self._net.volume())

    @cached_property
    def gross_volume(self) -> float:
        """Give its volume with all holes filled, also those that the exporter has cut already."""
        return float(self._gross.volume())

    @cached_property
    def volume_outside_slabs(self) -> float:
        """Give its net volume less what the slabs that run into it take."""
        element, rest = self.element, self._net
        neighbours = neighbours_of(element.survey)
        box = neighbours.box_of(element)
        for slab in () if box is None else neighbours.around(box, "slabs"):
            with suppress(Unmeasurable, volumes.NotClosed):
                to_own = element.survey.placements.relative(slab.entity, element.entity)
                rest -= volumes.union_of(s.moved(to_own) for piece in pieces_of(slab) for s in piece.solids)
        return float(rest.volume())

    @cached_property
    def solid_share(self) -> float:
        """Give the share of its Body's thickness that is not air."""
        layers = self.stated_layers if self.element.has_body else ()
        solid = sum(layer.thickness for layer in layers if not layer.is_gap)
        return solid / sum(layer.thickness for layer in layers) if solid else 1.0

    @cached_property
    def is_hollow(self) -> bool:
        """Tell whether its parts leave space between them, as a frame or a cavity does."""
        element = self.element
        if element.has_body:
            return False
        if any(is_a(part.entity, "IfcMember", "IfcBeam") for part in element.main_parts):
            return True
        is_thinner = element.survey.tolerance.exceeded_by(self.thicknesses[-1] - self.thickness)
        return is_thinner or len(with_gaps(element.part_layers)) > len(element.part_layers)

    # Lengths

    @cached_property
    def thickness(self) -> float:
        low, high = self.section.span
        return high - low

    @cached_property
    def thicknesses(self) -> list[float]:
        """List in rising order the thickness of its main faces, of all of it, and of the Body that it had."""
        found = [self.thickness, self.section.sides.thickness]
        if spans := self.element.before_parts.spans:
            found.append(sum(high - low for low, high in spans))
        return sorted(found)

    @cached_property
    def main_thickness(self) -> float:
        """Give the distance between its main faces, without ribs or downstands, or 0 if it has none."""
        low, high = self.section.main_faces or (0.0, 0.0)
        return high - low

    @cached_property
    def rise(self) -> float:
        """Give the cosine of a slab's pitch, or 1 if it stands upright."""
        cosine = abs(float(self._up @ self.element.stacking.normal))
        return cosine if cosine > 0.1 else 1.0

    @cached_property
    def stated_layers(self) -> list[Layer]:
        with suppress(Unmeasurable):
            return layers_in(self.element.survey, self.element.materials.layer_set)
        return []

    @cached_property
    def length(self) -> float:
        """Give how far a wall reaches along its axis."""
        sides = self.section.sides
        return sides.last - sides.first

    @cached_property
    def uncut_height(self) -> float:
        heights = np.concatenate([solid.base.points for solid in self.solids]) @ self._up
        return float(heights.max() - heights.min())

    @cached_property
    def height(self) -> float:
        return float(np.ptp(volumes.mesh_of(self._body).points @ self._up))

    @cached_property
    def net_length(self) -> float:
        sides = self.section.stacking.sides([Solid(volumes.mesh_of(self._net))])
        return sides.last - sides.first

    @cached_property
    def net_height(self) -> float:
        return float(np.ptp(volumes.mesh_of(self._net).points @ self._up))

    @cached_property
    def extents(self) -> list[float]:
        """List how far it reaches along each of its own axes, and along those of its profile."""
        points, base = np.concatenate([solid.base.points for solid in self.solids]), self.solids[0].base
        turned = transformed(inverse(base.transform), points) if isinstance(base, Extrusion) else points
        return [*np.ptp(points, axis=0).tolist(), *np.ptp(turned, axis=0).tolist()]

    # Areas

    @cached_property
    def net_area(self) -> float:
        """Give the area of its face after its openings."""
        return (self._plain_face or self._face).net

    @cached_property
    def gross_area(self) -> float:
        return self._face.gross

    @cached_property
    def surface_area(self) -> float:
        """Give the area of both faces and all edges."""
        return float(self._net.surface_area())

    @cached_property
    def top_area(self) -> float:
        """Give the area of the faces that look up, whatever their pitches."""
        mesh = volumes.mesh_of(self._net)
        normals = area_normals(mesh.points[mesh.triangles])
        sizes = np.linalg.norm(normals, axis=1)
        return float(sizes[normals @ self._up > 0.1 * sizes].sum())

    @cached_property
    def outline(self) -> Shape:
        """Give the shape that it has after its openings, as seen across its layers.

        A sloped slab is seen half way through, since plumb edges would add to its shadow.
        """
        seen = volumes.moved(self._net, inverse(transform_at(z=self.element.stacking.normal)))
        _, _, low, _, _, high = seen.bounding_box()
        if self.rise < 0.999 and math.isclose(high - low, self.main_thickness, rel_tol=0.01):
            seen = seen.slice((low + high) / 2).extrude(1.0)
        return volumes.shadow_of(seen)

    @cached_property
    def gross_plan(self) -> Shape:
        """Give the shape that it covers on the ground, with its holes filled."""
        return _shadow(self._gross, self._upright)

    @cached_property
    def net_plan(self) -> Shape:
        return _shadow(self._net, self._upright)

    @cached_property
    def standing_area(self) -> float:
        """Give the area on which a wall stands, which leaves out its doorways."""
        net = self._net.transform(np.array(self._upright[:3]))
        return float(net.slice(net.bounding_box()[2] + 10 * self.element.survey.tolerance.length).area())

    @cached_property
    def _up(self) -> Transform:
        return self.element.placement[2, :3]

    @cached_property
    def _upright(self) -> Transform:
        return inverse(transform_at(z=self._up.tolist()))

    @cached_property
    def _plain_face(self) -> Face | None:
        """Give its face if it is one extrusion of even thickness, with at most boxes going through it."""
        element, (solid, *others) = self.element, self.solids
        if others or solid.cuts or not (element.has_body and isinstance(solid.base, Extrusion)):
            return None
        voids = [void.solid for void in element.voids]
        thickness = element.stacking.even_thickness([solid], voids)
        taken = element.stacking.area_taken(solid, voids) if thickness and voids else 0.0
        if not thickness or taken is None or taken * thickness > 0.99 * self.uncut_volume:
            return None
        return Face(self.uncut_volume / thickness, self.uncut_volume / thickness - taken, thickness)

    @cached_property
    def _face(self) -> Face:
        return self.element.stacking.face(self._gross, self._net)

    @cached_property
    def _body(self) -> Volume:
        assert self.solids  # which raises unless they are plain and closed
        body = volumes.joined(piece.volume for piece in pieces_of(self.element))
        if not volumes.has_substance(body):
            raise Unmeasurable("its clippings leave nothing of it")
        return body

    @cached_property
    def _net(self) -> Volume:
        net = volumes.joined(net_space(self.element, piece) for piece in pieces_of(self.element))
        if not volumes.has_substance(net):
            raise Unmeasurable("its openings leave nothing of it")
        return net

    @cached_property
    def _gross(self) -> Volume:
        openings = [void.volume for void in self.element.opening_shapes()]
        return self._body + self.element.stacking.holes(self._body, openings)


def _shadow(volume: Volume, view: Transform) -> Shape:
    return volumes.shadow_of(volume.transform(np.array(view[:3])))
