"""A stand-in for Bonsai, which is on no package index: only the calls that the add-on makes.

It shows that the add-on keeps to those calls, and nothing about Bonsai itself.
"""

import sys
import uuid
from contextlib import contextmanager
from types import SimpleNamespace as Space

import bpy
import ifcopenshell
import ifcopenshell.api.geometry
import ifcopenshell.geom
import numpy as np
from mathutils import Matrix


class Store:
    def __init__(self):
        self.file, self.path, self.last_transaction = None, "", ""
        self.done, self.undone = [], []

    def get_element(self, step_id):
        return next((obj for obj in bpy.data.objects if obj.get("stand_in_id") == step_id), None)

    def execute_ifc_operator(self, operator, context):
        self.last_transaction = context.scene.BIMProperties = uuid.uuid4().hex
        self.done.append((self.last_transaction, [(self.file.undo, self.file.redo)]))
        self.undone.clear()
        self.file.begin_transaction()
        try:
            operator._execute(context)
        finally:
            self.file.end_transaction()

    def add_transaction_operation(self, operator, rollback, commit):
        self.done[-1][1].append((lambda: rollback(None), lambda: commit(None)))

    def follow_scene(self):
        self.last_transaction = key = bpy.context.scene.BIMProperties
        while key in dict(self.undone):
            self.done.append(self.undone.pop())
            for _, commit in self.done[-1][1]:
                commit()
        while self.done and self.done[-1][0] != key:
            self.undone.append(self.done.pop())
            for rollback, _ in reversed(self.undone[-1][1]):
                rollback()


store = Store()


class Importer:
    def __init__(self, settings):
        self.material_creator = Space(load_existing_materials=lambda: None)
        self.calculate_unit_scale = self.process_context_filter = lambda: None
        self.made = []

    def create_generic_elements(self, elements):
        for element in elements:
            shapes = element.Representation.Representations if element.Representation else ()
            mesh, matrix = None, np.eye(4)
            if any(shape.RepresentationIdentifier == "Body" for shape in shapes):
                shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
                mesh, matrix = bpy.data.meshes.new("Mesh"), np.reshape(shape.transformation.matrix, (4, 4)).T
                points, faces = (
                    np.reshape(each, (-1, 3)) for each in (shape.geometry.verts, shape.geometry.faces)
                )
                mesh.from_pydata(points.tolist(), [], faces.tolist())
            obj = bpy.data.objects.new(f"{element.is_a()}/{element.Name}", mesh)
            obj.matrix_world = Matrix(matrix.tolist())
            obj["stand_in_id"], obj["stand_in_place"] = element.id(), obj.location[:]
            self.made.append(obj)

    def place_objects_in_collections(self):
        for obj in self.made:
            bpy.context.scene.collection.objects.link(obj)


def get_entity(obj):
    try:
        return store.file.by_id(obj["stand_in_id"])
    except (KeyError, RuntimeError):
        return None


def edit_object_placement(*_, obj):
    ifcopenshell.api.geometry.edit_object_placement(store.file, get_entity(obj), np.array(obj.matrix_world))
    obj["stand_in_place"] = obj.location[:]


class LoadProject(bpy.types.Operator):
    bl_idname, bl_label = "bim.load_project", "Stand-in"
    filepath: bpy.props.StringProperty()
    should_start_fresh_session: bpy.props.BoolProperty()

    def execute(self, context):
        store.__init__()
        store.file, store.path = ifcopenshell.open(self.filepath), self.filepath
        importer = Importer(None)
        importer.create_generic_elements(
            e for e in store.file.by_type("IfcElement") if not e.is_a("IfcOpeningElement")
        )
        importer.place_objects_in_collections()
        return {"FINISHED"}


class SaveProject(bpy.types.Operator):
    bl_idname, bl_label = "bim.save_project", "Stand-in"
    filepath: bpy.props.StringProperty()
    should_save_as: bpy.props.BoolProperty()

    def execute(self, context):
        store.file.write(self.filepath)
        return {"FINISHED"}


@bpy.app.handlers.persistent
def follow_scene(*_):
    store.follow_scene()


@contextmanager
def installed():
    ifc = Space(
        get=lambda: store.file,
        get_path=lambda: store.path,
        get_entity=get_entity,
        is_edited=lambda obj, ignore_scale: "stand_in_edited" in obj,
        edit=lambda obj: obj.__setitem__("stand_in_edited", True),
        is_moved=lambda obj: obj.location[:] != obj["stand_in_place"][:],
        link=lambda element, obj: obj.__setitem__("stand_in_id", element.id()),
        unlink=lambda element: store.get_element(element.id()).pop("stand_in_id"),
    )
    importing = Space(IfcImporter=Importer, IfcImportSettings=Space(factory=lambda *_: Space()))
    modules = {
        "bonsai.tool": Space(Ifc=ifc, Geometry=None, Surveyor=None),
        "bonsai.bim.ifc": Space(IfcStore=store),
        "bonsai.bim.import_ifc": importing,
        "bonsai.core.geometry": Space(edit_object_placement=edit_object_placement),
    }
    sys.modules.update(modules)
    bpy.types.Scene.BIMProperties = bpy.props.StringProperty()
    events = bpy.app.handlers.undo_post, bpy.app.handlers.redo_post
    for operator, handlers in zip((LoadProject, SaveProject), events, strict=True):
        bpy.utils.register_class(operator)
        handlers.append(follow_scene)
    yield
    for operator, handlers in zip((LoadProject, SaveProject), events, strict=True):
        bpy.utils.unregister_class(operator)
        handlers.remove(follow_scene)
    del bpy.types.Scene.BIMProperties
    for name in modules:
        del sys.modules[name]
