"""The model that Bonsai has open, with Bonsai's objects and Bonsai's undo."""

import logging
import sys
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import bpy
import numpy as np

from wallwright import WallwrightError
from wallwright.editing.journal import Journal
from wallwright.geometry.frames import IDENTITY, Frame
from wallwright.model.entities import Entity, File
from wallwright.model.index import Index
from wallwright.view.changes import touched_by
from wallwright.view.elements import existing

from .. import objects
from ..jobs import Steps
from .host import Host

_hosts: list["BonsaiProject"] = []


def current() -> "BonsaiProject | None":
    # Its modules stay imported after it is disabled, but its properties go.
    enabled = "bonsai.tool" in sys.modules and hasattr(bpy.types.Scene, "BIMProperties")
    ifc = _bonsai().tool.Ifc.get() if enabled else None
    if ifc is None:
        _hosts.clear()
    elif not _hosts or _hosts[0].model is not ifc:
        _hosts[:] = [BonsaiProject(ifc)]
    return _hosts[0] if _hosts else None


def _bonsai() -> Any:
    return sys.modules["bonsai"]


def _store() -> Any:
    return _bonsai().bim.ifc.IfcStore


class BonsaiProject(Host):
    model: File

    def __init__(self, ifc: File) -> None:
        self.model = ifc

    @property
    def path(self) -> Path | None:
        path = _bonsai().tool.Ifc.get_path()
        return Path(path) if path and Path(path).is_file() else None

    @property
    def revision(self) -> str:
        return f"bonsai {_store().last_transaction}"

    @property
    def to_scene(self) -> Frame:
        from ifcopenshell.util.geolocation import global2local

        offset = getattr(bpy.context.scene, "BIMGeoreferenceProperties", None)
        if not offset or not offset.has_blender_offset:
            return IDENTITY
        unit = self.index().units.length
        origin = [float(getattr(offset, f"blender_offset_{axis}")) * unit for axis in "xyz"]
        heading = float(offset.blender_x_axis_abscissa), float(offset.blender_x_axis_ordinate)
        return np.array(global2local(np.eye(4), *origin, *heading), dtype=np.float64)

    def index(self) -> Index:
        """Never kept: Bonsai may delete an entity at any time."""
        return Index(self.model)

    def step_id_of(self, obj: bpy.types.Object) -> int | None:
        entity = _bonsai().tool.Ifc.get_entity(obj)
        return int(entity.id()) if entity and entity.is_a("IfcElement") else None

    def before_edit(self) -> None:
        """Bonsai puts off writing a move or a mesh edit to the model, and we may replace the object."""
        tool, core = _bonsai().tool, _bonsai().core
        shown = [obj for copies in self.objects().values() for obj in copies]
        if edited := [obj for obj in shown if tool.Ifc.is_edited(obj, ignore_scale=True)]:
            raise WallwrightError(
                f'"{edited[0].name}" has changes that are not in the model. Save in Bonsai first'
            )

        def write_moves(_: Any) -> None:
            for obj in moved:
                core.geometry.edit_object_placement(tool.Ifc, tool.Geometry, tool.Surveyor, obj=obj)

        if moved := list(filter(tool.Ifc.is_moved, shown)):
            _transact(write_moves)

    def commit(self, journal: Journal) -> Steps[None]:
        touched = touched_by(self.index(), journal)
        products = [each for each in existing(self.model, touched) if each.is_a("IfcElement")]
        # Openings stay unloaded, as do the elements that the user chose not to load.
        wanted = [p for p in products if _store().get_element(p.id()) or journal.before(p.id()) is None]

        def show(step: Any) -> None:
            _store().add_transaction_operation(
                step, rollback=lambda _: journal.revert(), commit=lambda _: journal.revert()
            )
            for step_id in touched:
                _forget(step_id, journal)
            _load(self.model, wanted)

        _transact(show)
        yield from ()

    def save(self, path: Path | None) -> Steps[None]:
        target = path or self.path
        if target is None:
            raise WallwrightError("Bonsai's project has no file yet, so name one")
        operators: Any = bpy.ops
        operators.bim.save_project(filepath=str(target), should_save_as=True)
        yield from ()


def _forget(step_id: int, journal: Journal) -> None:
    obj = _store().get_element(step_id)
    if isinstance(obj, bpy.types.Object):
        # The entity may be gone, and Bonsai needs only its ids.
        before = journal.before(step_id)
        global_id = before and before.attributes.get("GlobalId")
        _bonsai().tool.Ifc.unlink(element=SimpleNamespace(id=lambda: step_id, GlobalId=global_id))
        objects.remove([obj])


def _load(ifc: File, elements: list[Entity]) -> None:
    tool, importing = _bonsai().tool, _bonsai().bim.import_ifc
    settings = importing.IfcImportSettings.factory(
        bpy.context, tool.Ifc.get_path(), logging.getLogger("ImportIFC")
    )
    # Its cache knows an element by GlobalId, and would give the shape from before the edit.
    settings.should_cache = False
    importer = importing.IfcImporter(settings)
    importer.file = ifc
    importer.calculate_unit_scale()
    importer.process_context_filter()
    importer.material_creator.load_existing_materials()
    importer.create_generic_elements(set(elements))
    importer.place_objects_in_collections()


def _transact(work: Callable[[Any], None]) -> None:
    """Runs work as Bonsai runs its own operators, which makes it a step of Bonsai's undo."""
    step = SimpleNamespace(bl_idname="wallwright.edit", transaction_key="", transaction_data=None)
    step._execute = lambda context: work(step)
    _store().execute_ifc_operator(step, bpy.context)
