"""The model that Bonsai has open, with Bonsai's objects and Bonsai's undo."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Material, Object

from wallwright import Settings, WallwrightError
from wallwright.session import Edit, Session, Transform

from .. import objects
from ..jobs import Steps, pause
from ..succession import hand_over, hang_under, world_of
from .host import Host

# How many elements Bonsai draws between two chances to cancel.
_BATCH = 100

_hosts: list["BonsaiHost"] = []


def is_enabled() -> bool:
    # Bonsai's modules stay imported after it is disabled, but its properties are removed.
    return "bonsai.tool" in sys.modules and hasattr(bpy.types.Scene, "BIMProperties")


def current() -> "BonsaiHost | None":
    ifc = tool().Ifc.get() if is_enabled() else None
    if ifc is None:
        _hosts.clear()
    elif not _hosts or _hosts[0].session.model is not ifc:
        _hosts[:] = [BonsaiHost(ifc)]
    return _hosts[0] if _hosts else None


def tool() -> Any:
    return sys.modules["bonsai.tool"]


def store() -> Any:
    return sys.modules["bonsai.bim.ifc"].IfcStore


class _BonsaiSession(Session):
    @property
    def path(self) -> Path | None:
        path = tool().Ifc.get_path()
        return Path(path) if path and Path(path).is_file() else None

    @property
    def revision(self) -> str:
        return f"bonsai {store().last_transaction}"

    def adjusted(self, settings: Settings) -> Settings:
        """Take the layers off the type of an element in parts, or Bonsai would build a Body from them."""
        return replace(super().adjusted(settings), layerless_types=True)


class BonsaiHost(Host):
    def __init__(self, ifc: Any) -> None:
        self.session = _BonsaiSession(ifc)
        self.has_tree = False

    @property
    def to_scene(self) -> Transform:
        from ifcopenshell.util.geolocation import global2local

        offset = getattr(bpy.context.scene, "BIMGeoreferenceProperties", None)
        if not offset or not offset.has_blender_offset:
            return np.eye(4)
        unit = self.session.length_unit
        origin = [float(getattr(offset, f"blender_offset_{axis}")) * unit for axis in "xyz"]
        heading = float(offset.blender_x_axis_abscissa), float(offset.blender_x_axis_ordinate)
        return np.array(global2local(np.eye(4), *origin, *heading), dtype=np.float64)

    def step_id_of(self, obj: Object) -> int | None:
        entity = tool().Ifc.get_entity(obj)
        return int(entity.id()) if entity and entity.is_a("IfcElement") else None

    def build_tree(self) -> None:
        """Put parts under their wholes, since Bonsai loads them side by side."""
        self.has_tree = True
        for whole, parts in self.session.wholes_of_parts().items():
            if parent := store().get_element(whole):
                for obj in filter(None, map(store().get_element, parts)):
                    if not obj.parent and not obj.constraints:
                        hang_under(parent, obj)

    @contextmanager
    def editing(self) -> Iterator[None]:
        """First write the moves that Bonsai has put off, since the edit may replace the moved objects."""
        shown = [obj for copies in self.objects().values() for obj in copies]
        if edited := [obj for obj in shown if tool().Ifc.is_edited(obj, ignore_scale=True)]:
            raise WallwrightError(
                f'"{edited[0].name}" has changes that are not in the model. Save in Bonsai first'
            )
        if moved := _moved_among(shown):
            _transact(lambda _: _write_moves(moved))
        try:
            yield
        except BaseException:
            # An operator that fails makes no undo step, and Bonsai's transaction needs one.
            if moved:
                bpy.ops.ed.undo_push(message="Write Moves")
            raise

    def show_edit(self, edit: Edit[Any]) -> Steps[None]:
        """Replace the objects, and only then make the edit a transaction that Bonsai can undo."""
        replacement = _Replacement(edit)
        try:
            yield from replacement.draw()
        except BaseException:
            replacement.take_back()
            raise
        replacement.finish()

        def revert(_: Any) -> None:
            edit.journal.revert()

        def record(step: Any) -> None:
            for rollback, commit in (*replacement.links, (revert, revert)):
                store().add_transaction_operation(step, rollback=rollback, commit=commit)

        _transact(record)

    def after_edit(self) -> None:
        """Do nothing, since Bonsai's transaction has already changed the revision."""

    def save(self, path: Path | None) -> Steps[None]:
        target = path or self.session.path
        if target is None:
            raise WallwrightError("Bonsai's project has no file yet. Use Save As")
        operators: Any = bpy.ops
        operators.bim.save_project(filepath=str(target), should_save_as=True)
        yield from ()


def _moved_among(shown: list[Object]) -> list[Object]:
    """Return the objects that the user has moved since Bonsai last wrote their place.

    After an undo, as in the redo panel, objects seem to stand at the origin until Blender evaluates them.
    It never evaluates those of an excluded collection.
    """
    assert bpy.context.view_layer
    bpy.context.view_layer.update()
    suspects = list(filter(tool().Ifc.is_moved, shown))
    for obj in sorted(suspects, key=lambda obj: obj.parent is not None):
        place = world_of(obj)
        if not np.allclose(np.array(obj.matrix_world), np.array(place), atol=1e-5):
            obj.matrix_world = place
    return list(filter(tool().Ifc.is_moved, suspects))


def _write_moves(moved: list[Object]) -> None:
    geometry = sys.modules["bonsai.core.geometry"]
    for obj in moved:
        geometry.edit_object_placement(tool().Ifc, tool().Geometry, tool().Surveyor, obj=obj)


class _Key(NamedTuple):
    """A key stands in for an entity, which may be deleted, when Bonsai links or unlinks its object."""

    step_id: int
    GlobalId: str | None
    is_style: bool

    def id(self) -> int:
        return self.step_id

    def is_a(self, ifc_class: str) -> bool:
        return self.is_style and ifc_class == "IfcSurfaceStyle"


class _Replacement:
    """A replacement has Bonsai make what it would load for an edit. The old stays until that is done."""

    def __init__(self, edit: Edit[Any]) -> None:
        self._edit, self._importer = edit, _importer()
        # How to undo and to redo each change to Bonsai's tables of objects.
        self.links: list[tuple[Callable[[Any], None], Callable[[Any], None]]] = []
        linked = {step_id: store().get_element(step_id) for step_id in edit.touched}
        kept = {each.id() for each in edit.elements_among(linked)}
        self._old = {
            _Key(step_id, edit.global_id_before(step_id), isinstance(block, Material)): (block, block.name)
            for step_id, block in linked.items()
            if block and (step_id in kept or edit.is_gone(step_id))
        }
        # Bonsai shows no voids, and an element that the user chose not to load gets no object either.
        created = [each for each in edit.created("IfcElement") if not each.is_a("IfcFeatureElement")]
        self._elements = edit.elements_among(key.step_id for key in self._old) + created
        self._types, self._styles = edit.created("IfcTypeProduct"), edit.created("IfcSurfaceStyle")

    def draw(self) -> Steps[None]:
        importer, elements = self._importer, self._elements
        with self._noting_links():
            for key, (block, _) in self._old.items():
                tool().Ifc.unlink(element=key)
                block.name = f"Replaced {key.step_id}"
            for style in self._styles:
                importer.create_style(style)
            for element_type in self._types:
                importer.create_element_type(element_type)
        for start in range(0, len(elements), _BATCH):
            yield from pause("Drawing", start, len(elements))
            with self._noting_links():
                importer.create_generic_elements(set(elements[start : start + _BATCH]))
        importer.place_objects_in_collections()

    def take_back(self) -> None:
        with self._noting_links():
            made = {
                each: store().get_element(each.id())
                for each in (*self._elements, *self._types, *self._styles)
            }
            for entity in filter(made.get, made):
                tool().Ifc.unlink(element=entity)
            objects.remove(filter(None, made.values()))
            for key, (block, name) in self._old.items():
                block.name = name
                tool().Ifc.link(key, block)

    def finish(self) -> None:
        edit = self._edit
        new = {each.id(): obj for each in self._elements if (obj := store().get_element(each.id()))}
        for element in self._elements:
            obj, whole = new.get(element.id()), edit.whole_above(element.id())
            if obj and edit.is_voided(element):
                tool().Geometry.lock_scale(obj)
            if obj and whole and whole in edit.wholes_of_parts and (parent := store().get_element(whole)):
                hang_under(parent, obj)
        old = {key.step_id: [block] for key, (block, _) in self._old.items() if not key.is_style}
        hand_over(
            old, new, edit.whole_above, lambda collection: collection.name.startswith(("Ifc", "Unsorted"))
        )
        objects.remove(block for block, _ in self._old.values())
        # Elements that share a GlobalId have taken each other's entries.
        tool().Ifc.rebuild_element_maps()

    @contextmanager
    def _noting_links(self) -> Iterator[None]:
        """Catch what Bonsai adds to its last transaction for each object that it links or unlinks."""
        store().history.append(caught := {"key": "", "operations": []})
        try:
            yield
        finally:
            store().history.pop()
        operations: Any = caught["operations"]
        for each in operations:
            rollback, commit = (partial(_follow, each[way], each["data"]) for way in ("rollback", "commit"))
            self.links.append((rollback, commit))


def _follow(change: Callable[[Any], None], link: Any, _: Any) -> None:
    """Undo or redo a link. Elements that share a GlobalId have one entry, which may be gone already."""
    with suppress(KeyError):
        change(link)


def _importer() -> Any:
    importing = sys.modules["bonsai.bim.import_ifc"]
    logger = logging.getLogger("ImportIFC")
    settings = importing.IfcImportSettings.factory(bpy.context, tool().Ifc.get_path(), logger)
    # Bonsai's cache knows an element by GlobalId, and would give the shape from before the edit.
    settings.should_cache = False
    importer = importing.IfcImporter(settings)
    importer.file = tool().Ifc.get()
    importer.calculate_unit_scale()
    importer.process_context_filter()
    importer.material_creator.load_existing_materials()
    return importer


def _transact(work: Callable[[Any], None]) -> None:
    """Run work as Bonsai runs its own operators, which makes it a step of Bonsai's undo."""
    step = SimpleNamespace(bl_idname="wallwright.edit", transaction_key="", transaction_data=None)
    step.report = lambda kind, message: None
    step._execute = lambda context: work(step)
    store().execute_ifc_operator(step, bpy.context)
