"""The model that Bonsai has open, with Bonsai's objects and Bonsai's undo."""

import logging
import sys
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Object

from wallwright import WallwrightError
from wallwright.session import Edit, Session, Transform

from .. import objects
from ..jobs import Steps
from .host import Host

_hosts: list["BonsaiHost"] = []


def current() -> "BonsaiHost | None":
    # Bonsai's modules stay imported after it is disabled, but its properties are removed.
    enabled = "bonsai.tool" in sys.modules and hasattr(bpy.types.Scene, "BIMProperties")
    ifc = _bonsai("tool").Ifc.get() if enabled else None
    if ifc is None:
        _hosts.clear()
    elif not _hosts or _hosts[0].session.model is not ifc:
        _hosts[:] = [BonsaiHost(ifc)]
    return _hosts[0] if _hosts else None


def _bonsai(module: str) -> Any:
    return sys.modules[f"bonsai.{module}"]


def _store() -> Any:
    return _bonsai("bim.ifc").IfcStore


class _BonsaiSession(Session):
    @property
    def path(self) -> Path | None:
        path = _bonsai("tool").Ifc.get_path()
        return Path(path) if path and Path(path).is_file() else None

    @property
    def revision(self) -> str:
        return f"bonsai {_store().last_transaction}"


class BonsaiHost(Host):
    def __init__(self, ifc: Any) -> None:
        self.session = _BonsaiSession(ifc)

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
        entity = _bonsai("tool").Ifc.get_entity(obj)
        return int(entity.id()) if entity and entity.is_a("IfcElement") else None

    def before_edit(self) -> None:
        """Write the moves that Bonsai has put off, since the edit may replace the moved objects."""
        tool, geometry = _bonsai("tool"), _bonsai("core.geometry")
        shown = [obj for copies in self.objects().values() for obj in copies]
        if edited := [obj for obj in shown if tool.Ifc.is_edited(obj, ignore_scale=True)]:
            raise WallwrightError(
                f'"{edited[0].name}" has changes that are not in the model. Save in Bonsai first'
            )

        def write_moves(_: Any) -> None:
            for obj in moved:
                geometry.edit_object_placement(tool.Ifc, tool.Geometry, tool.Surveyor, obj=obj)

        if moved := list(filter(tool.Ifc.is_moved, shown)):
            _transact(write_moves)

    def show_edit(self, edit: Edit[Any]) -> Steps[None]:
        """Replace the objects within one of Bonsai's transactions, so that Bonsai can undo the edit."""
        linked = {step_id: _store().get_element(step_id) for step_id in edit.touched}
        old = {step_id: obj for step_id, obj in linked.items() if isinstance(obj, Object)}
        # An element that the user chose not to load gets no object.
        elements = edit.elements_among({*old, *edit.created})
        journal = edit.journal

        def revert(_: Any) -> None:
            journal.revert()

        def show(step: Any) -> None:
            keys = {_Key(step_id, edit.global_id_of(step_id)): obj for step_id, obj in old.items()}
            _replace(keys, elements)
            _store().add_transaction_operation(step, rollback=revert, commit=revert)

        _transact(show)
        yield from ()

    def after_edit(self) -> None:
        """Do nothing, since Bonsai's transaction has already changed the revision."""

    def save(self, path: Path | None) -> Steps[None]:
        target = path or self.session.path
        if target is None:
            raise WallwrightError("Bonsai's project has no file yet. Use Save As")
        operators: Any = bpy.ops
        operators.bim.save_project(filepath=str(target), should_save_as=True)
        yield from ()


class _Key(NamedTuple):
    """Stands in for an entity, which may be deleted, when Bonsai links or unlinks its object."""

    step_id: int
    GlobalId: str | None

    def id(self) -> int:
        return self.step_id

    def is_a(self, ifc_class: str) -> bool:
        return False


def _replace(old: dict[_Key, Object], elements: list[Any]) -> None:
    """Have Bonsai make objects for the elements. The old objects are removed only if that succeeds."""
    tool, importer = _bonsai("tool"), _importer()
    names = {obj: obj.name for obj in old.values()}
    for key, obj in old.items():
        tool.Ifc.unlink(element=key)
        obj.name = f"Replaced {key.step_id}"
    try:
        importer.create_generic_elements(set(elements))
        importer.place_objects_in_collections()
    except Exception:
        for element in elements:
            if obj := _store().get_element(element.id()):
                tool.Ifc.unlink(element=element)
                objects.remove([obj])
        for key, obj in old.items():
            obj.name = names[obj]
            tool.Ifc.link(key, obj)
        raise
    objects.remove(old.values())


def _importer() -> Any:
    tool, importing = _bonsai("tool"), _bonsai("bim.import_ifc")
    logger = logging.getLogger("ImportIFC")
    settings = importing.IfcImportSettings.factory(bpy.context, tool.Ifc.get_path(), logger)
    # Bonsai's cache knows an element by GlobalId, and would give the shape from before the edit.
    settings.should_cache = False
    importer = importing.IfcImporter(settings)
    importer.file = tool.Ifc.get()
    importer.calculate_unit_scale()
    importer.process_context_filter()
    importer.material_creator.load_existing_materials()
    return importer


def _transact(work: Callable[[Any], None]) -> None:
    """Run work as Bonsai runs its own operators, which makes it a step of Bonsai's undo."""
    step = SimpleNamespace(bl_idname="wallwright.edit", transaction_key="", transaction_data=None)
    step.report = lambda kind, message: None
    step._execute = lambda context: work(step)
    _store().execute_ifc_operator(step, bpy.context)
