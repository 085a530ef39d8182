from rule_cases.case import IFC2X3, IFC4X3, NEW, add_part, invalid, valid, whole


def user_defined(entity, **attributes):
    for name, each in {"PredefinedType": "USERDEFINED", **attributes}.items():
        setattr(entity, name, each)
    return entity


@valid("userdefined-without-name")
def named_kind(b):
    user_defined(b.add_type(), ElementType="Green wall")


@invalid("userdefined-without-name", "error", "ElementType is empty", fix="unsafe")
def type_of_no_kind(b):
    return user_defined(b.add_type())


@invalid("userdefined-without-name", "error", "ObjectType is empty", schemas=NEW, fix="unsafe")
def nameless_wall_of_a_blank_kind(b):
    return user_defined(b.wall(None), ObjectType=" ")


@valid("userdefined-without-name")
@invalid("userdefined-without-name", "error", "ObjectType", profile="strict", fix="unsafe")
def slab_of_no_kind(b):
    return user_defined(whole(b, "IfcSlab", material="Concrete", body=b.box((0, 0, 0), (3000, 3000, 200))))


@valid("userdefined-without-name", schemas=NEW)
@invalid("userdefined-without-name", "warning", "PARAPET", schemas=NEW, profile="strict")
def wall_contradicts_its_type(b):
    wall = b.wall()
    wall.PredefinedType, b.add_type(wall).PredefinedType = "PARAPET", "SHEAR"
    return wall


@invalid("wrong-type-class", "error", "not an IfcWallType")
def wall_of_a_slab_type(b):
    wall = b.wall()
    b.add_type(wall, ifc_class="IfcSlabType")
    return wall


@valid("wrong-type-class", schemas=IFC2X3)
@invalid("wrong-type-class", "error", "not an IfcElementAssemblyType", schemas=NEW)
def assembly_of_a_beam_type(b):
    assembly = whole(b)
    add_part(b, assembly)
    b.add_type(assembly, ifc_class="IfcBeamType")
    return assembly


@invalid("deprecated-wall-class", "info", "IFC4.3", schemas=IFC4X3, fix="safe")
def standard_case(b):
    return b.wall(ifc_class="IfcWallStandardCase")


@invalid(
    "standard-case-with-parts",
    "error",
    "3 parts",
    schemas=IFC4X3,
    also=("deprecated-wall-class",),
    fix="safe",
)
def deprecated_case_of_layer_parts(b):
    return b.elemented_wall(ifc_class="IfcWallStandardCase")


@invalid("duplicate-global-id", "error", "also that of", fix="unsafe")
def copied_wall(b):
    first, second = b.wall(), b.wall(at=b.aside())
    second.GlobalId = first.GlobalId
    return second
