"""A stand-in for Bonsai, which is on no package index.

It has the calls that the add-on makes, and the habits of Bonsai that have led to faults:

- It takes an object for moved if its `matrix_world` is not where it last wrote it.
- It writes a scaled object's mesh as it is drawn, with its modifiers.
- Its tables have one entry for each GlobalId, and undoing a link raises if the entry is gone.
- Its importer draws whatever it is given, and makes types and styles only when asked.
- Its wall tools need the Body of each connected wall, and build one for any wall that they are used on.
- It deletes only what is selected, and a wall's parts do not follow the wall.
"""

import sys
import uuid
from contextlib import contextmanager
from types import SimpleNamespace as Space
from typing import ClassVar

import bpy
import ifcopenshell
import ifcopenshell.api
import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.element import get_material
from ifcopenshell.util.placement import get_local_placement
from ifcopenshell.util.unit import calculate_unit_scale
from mathutils import Matrix


class Store:
    file, path, current_transaction, last_transaction = None, "", "", ""
    history: ClassVar = []
    future: ClassVar = []
    id_map: ClassVar = {}
    guid_map: ClassVar = {}

    @staticmethod
    def get_element(step_id):
        block = Store.id_map.get(step_id)
        return block if block and "invalid" not in repr(block) else None

    @staticmethod
    def execute_ifc_operator(operator, context):
        if Store.current_transaction:
            return operator._execute(context)
        key = Store.current_transaction = Store.last_transaction = uuid.uuid4().hex
        context.scene.BIMProperties = key
        Store.history.append({"key": key, "operations": []})
        Store.future.clear()
        Store.file.begin_transaction()
        try:
            return operator._execute(context)
        finally:
            Store.file.end_transaction()
            Store.add_transaction_operation(
                operator, lambda _: Store.file.undo(), lambda _: Store.file.redo()
            )
            Store.current_transaction = ""

    @staticmethod
    def add_transaction_operation(operator, rollback, commit, data=None):
        for step in Store.history[-1:]:
            step["operations"].append({"rollback": rollback, "commit": commit, "data": data})


def enter(names, block=None):
    Store.id_map[names[0]] = Store.guid_map[names[1] or names[0]] = block


def strike(names):
    del Store.id_map[names[0]], Store.guid_map[names[1] or names[0]]


def link(element, block):
    block["stand_in_id"], names = element.id(), (element.id(), getattr(element, "GlobalId", None))
    enter(names, block)
    Store.add_transaction_operation(None, strike, enter, names)


def unlink(element):
    names = element.id(), getattr(element, "GlobalId", None)
    del Store.id_map.pop(element.id())["stand_in_id"]
    Store.guid_map.pop(names[1] or names[0], None)
    Store.add_transaction_operation(None, enter, strike, names)


def rebuild_element_maps():
    Store.id_map, Store.guid_map = {}, {}
    for block in (*bpy.data.objects, *bpy.data.materials):
        if entity := get_entity(block):
            enter((entity.id(), getattr(entity, "GlobalId", None)), block)


@bpy.app.handlers.persistent
def follow_scene(*_):
    Store.last_transaction = key = bpy.context.scene.BIMProperties
    while key in [step["key"] for step in Store.future]:
        Store.history.append(Store.future.pop())
        for each in Store.history[-1]["operations"]:
            each["commit"](each["data"])
    while Store.history and Store.history[-1]["key"] != key:
        Store.future.append(Store.history.pop())
        for each in reversed(Store.future[-1]["operations"]):
            each["rollback"](each["data"])
    rebuild_element_maps()


def get_entity(block):
    try:
        return Store.file.by_id(block["stand_in_id"])
    except (KeyError, RuntimeError):
        return None


def run(usecase, **settings):
    return ifcopenshell.api.run(usecase, Store.file, **settings)


def body_of(element):
    shapes = element.Representation.Representations if element.Representation else ()
    return next((shape for shape in shapes if shape.RepresentationIdentifier == "Body"), None)


class Importer:
    def __init__(self, settings):
        self.material_creator = Space(load_existing_materials=lambda: None)
        self.calculate_unit_scale = self.process_context_filter = lambda: None
        self.made = []

    def create_style(self, style):
        link(style, material := bpy.data.materials.new(style.Name or "Style"))
        material.use_fake_user = True

    def create_element_type(self, element):
        self._add(element, None, np.eye(4))

    def create_generic_elements(self, elements):
        for element in elements:
            mesh, matrix = None, get_local_placement(element.ObjectPlacement)
            matrix[:3, 3] *= calculate_unit_scale(Store.file)
            if body_of(element):
                shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
                points, faces = (np.reshape(e, (-1, 3)) for e in (shape.geometry.verts, shape.geometry.faces))
                mesh = bpy.data.meshes.new("Mesh")
                mesh.from_pydata(points.tolist(), [], faces.tolist())
            self._add(element, mesh, matrix)

    def _add(self, element, mesh, matrix):
        obj = bpy.data.objects.new(f"{element.is_a()}/{element.Name}", mesh)
        obj.matrix_world = Matrix(matrix.tolist())
        obj["stand_in_place"] = obj.matrix_world.translation[:]
        link(element, obj)
        self.made.append(obj)

    def place_objects_in_collections(self):
        for obj in self.made:
            bpy.data.collections["IfcProject"].objects.link(obj)


def is_moved(obj):
    return not np.allclose(obj.matrix_world.translation, obj["stand_in_place"], atol=1e-4)


def edit_object_placement(*_, obj):
    run("geometry.edit_object_placement", product=get_entity(obj), matrix=np.array(obj.matrix_world))
    obj["stand_in_place"] = obj.matrix_world.translation[:]


def delete_ifc_object(obj):
    run("root.remove_product", product=get_entity(obj))
    bpy.data.objects.remove(obj)


def write_mesh(obj):
    drawn, body = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data, body_of(get_entity(obj))
    points = np.array([vertex.co for vertex in drawn.vertices]) * obj.scale / calculate_unit_scale(Store.file)
    faces = [[n + 1 for n in face.vertices] for face in drawn.polygons]
    listed = Store.file.createIfcCartesianPointList3D(points.tolist())
    body.Items, obj.scale = [Store.file.createIfcTriangulatedFaceSet(listed, CoordIndex=faces)], (1, 1, 1)


class DumbWallJoiner:
    def join(self, wall, other, *_):
        return body_of(get_entity(other)).Items

    def recreate_wall(self, element, obj):
        for rel in (*element.ConnectedTo, *element.ConnectedFrom):
            (other,) = {rel.RelatingElement, rel.RelatedElement} - {element}
            self.join(obj, Store.get_element(other.id()))
        if not body_of(element):
            context = Store.file.by_type("IfcGeometricRepresentationSubContext")[0]
            body = run("geometry.add_wall_representation", context=context)
            run("geometry.assign_representation", product=element, representation=body)


# The operators


def load_project(self, context):
    Store.file, Store.path, Store.last_transaction = ifcopenshell.open(self.filepath), self.filepath, ""
    Store.history, Store.future, Store.id_map, Store.guid_map = [], [], {}, {}
    context.scene.collection.children.link(bpy.data.collections.new("IfcProject"))
    importer = Importer(None)
    for style in Store.file.by_type("IfcSurfaceStyle"):
        importer.create_style(style)
    for element_type in Store.file.by_type("IfcTypeProduct"):
        importer.create_element_type(element_type)
    importer.create_generic_elements(
        e for e in Store.file.by_type("IfcElement") if not e.is_a("IfcFeatureElement")
    )
    importer.place_objects_in_collections()
    return {"FINISHED"}


def save_project(self, context):
    for obj in filter(get_entity, context.scene.objects):
        if obj.scale[:] != (1, 1, 1) and not np.allclose(obj.scale, 1):
            write_mesh(obj)
        if is_moved(obj):
            edit_object_placement(obj=obj)
    Store.file.write(self.filepath)


def override_object_delete(self, context):
    for name in [obj.name for obj in context.selected_objects]:
        if name in bpy.data.objects:
            delete_ifc_object(bpy.data.objects[name])


def recalculate_wall(self, context):
    for obj in context.selected_objects:
        if get_material(get_entity(obj), should_inherit=False):
            DumbWallJoiner().recreate_wall(get_entity(obj), obj)


def change_extrusion_depth(self, context):
    for obj in context.selected_objects:
        body_of(get_entity(obj)).Items[0].Depth = self.depth / calculate_unit_scale(Store.file)
    recalculate_wall(self, context)


def change_layer_length(self, context):
    for obj in context.selected_objects:
        DumbWallJoiner().recreate_wall(get_entity(obj), obj)


def add_opening(self, context):
    """Do nothing, in silence, as Bonsai does for a window and a part."""


def transacted(self, context):
    Store.execute_ifc_operator(self, context)
    return {"FINISHED"}


def operator(function):
    props = bpy.props
    options = dict.fromkeys(("should_start_fresh_session", "should_save_as"), props.BoolProperty())
    options |= {
        "filepath": props.StringProperty(),
        "depth": props.FloatProperty(),
        "length": props.FloatProperty(),
    }
    members = {"bl_idname": f"bim.{function.__name__}", "bl_label": "Stand-in", "bl_options": {"UNDO"}}
    members |= {"execute": function if function is load_project else transacted, "_execute": function}
    return type(function.__name__, (bpy.types.Operator,), {**members, "__annotations__": options})


@contextmanager
def installed():
    ifc = Space(
        get=lambda: Store.file,
        get_path=lambda: Store.path,
        get_entity=get_entity,
        get_object=lambda entity: Store.get_element(entity.id()),
        is_edited=lambda obj, ignore_scale: "stand_in_edited" in obj,
        edit=lambda obj: obj.__setitem__("stand_in_edited", True),
        is_moved=is_moved,
        link=link,
        unlink=unlink,
        rebuild_element_maps=rebuild_element_maps,
    )
    geometry = Space(
        delete_ifc_object=delete_ifc_object, lock_scale=lambda obj: setattr(obj, "lock_scale", [True] * 3)
    )
    modules = {
        "bonsai.tool": Space(Ifc=ifc, Geometry=geometry, Surveyor=None),
        "bonsai.bim.ifc": Space(IfcStore=Store),
        "bonsai.bim.import_ifc": Space(
            IfcImporter=Importer, IfcImportSettings=Space(factory=lambda *_: Space())
        ),
        "bonsai.bim.module.model.wall": Space(DumbWallJoiner=DumbWallJoiner),
        "bonsai.core.geometry": Space(edit_object_placement=edit_object_placement),
    }
    wall_tools = recalculate_wall, change_extrusion_depth, change_layer_length, add_opening
    operators = list(map(operator, (load_project, save_project, override_object_delete, *wall_tools)))
    events = bpy.app.handlers.undo_post, bpy.app.handlers.redo_post
    sys.modules.update(modules)
    bpy.types.Scene.BIMProperties = bpy.props.StringProperty()
    for each in operators:
        bpy.utils.register_class(each)
    for handlers in events:
        handlers.append(follow_scene)
    yield
    for handlers in events:
        handlers.remove(follow_scene)
    for each in operators:
        bpy.utils.unregister_class(each)
    del bpy.types.Scene.BIMProperties
    for name in modules:
        del sys.modules[name]
