"""Listing elements in storeys and spaces."""

from wallwright.editing.editor import Editor
from wallwright.ifc.entities import Entity


def contain(editor: Editor, element: Entity, container: Entity) -> None:
    def relationship() -> Entity:
        existing = (link.relationship for link in editor.survey.containment.below(container))
        return next(existing, None) or editor.create_rooted(
            "IfcRelContainedInSpatialStructure", container, "containment", RelatingStructure=container
        )

    editor.join(editor.shared(("containment", container.id()), relationship), "RelatedElements", element)


def leave_containers(editor: Editor, element: Entity) -> None:
    for link in editor.survey.containment.above(element):
        editor.leave(link.relationship, "RelatedElements", element)
