"""The steps on floors and roofs: those of the Duplex, and the pitched roof of the example house."""

from .driver import FOLDER, Steps, click, invoke, look, screenshot, select, settle, state, window


def pulled_apart(model: str) -> Steps:
    invoke("open", filepath=str(FOLDER / model))
    yield from settle()
    invoke("convert", elements={"SLABS", "ROOFS"}, allow_guess=True)
    yield from settle()
    invoke("save", filepath=str(FOLDER / "slabs.ifc"))
    yield from settle()
    invoke("explode")
    yield from settle()


def level_of(material: str, whole: str) -> float:
    """Return the highest level at which a part of this material is drawn, in an element of this name."""
    graph = window().view_layer.depsgraph
    parts = (obj for obj in window().scene.objects if obj.parent and whole in obj.parent.name)
    drawn = [obj.evaluated_get(graph) for obj in parts if material in obj.name]
    return float(max((obj.matrix_world @ vertex.co).z for obj in drawn for vertex in obj.data.vertices))


def steps() -> Steps:
    invoke("open", filepath=str(FOLDER / "house.ifc"))
    yield from settle()
    yield from click(80, 107)  # folds Findings
    select("North pitch")
    look((9.5, 5.5, 6.5), 7, turn=1.9, tilt=1.3)
    yield from screenshot("roof-layers")
    yield from pulled_apart("house.ifc")
    select("Zinc")
    look((6.5, 4.5, 4.5), 22, turn=2.0, tilt=1.25)
    yield from screenshot("roof")
    assert level_of("Zinc", "North pitch") > level_of("Larch", "North pitch") + 1, "The zinc is not on top"

    yield from pulled_apart("duplex.ifc")
    for obj in window().scene.objects:
        obj.hide_set(not (obj.parent or obj.children) or "Slab" not in (obj.parent or obj).name)
    look((4.4, -8.9, 5.0), 30, turn=0.9, tilt=1.35)
    state().show_guides = False
    yield from screenshot("duplex-slabs")
    assert level_of("Grass", "Live Roof") > level_of("Dimensional Lumber", "Live Roof") + 1, "No grass on top"
    assert level_of("Flooring", "Floor - Wood") > level_of("Insul", "Floor - Wood") + 0.5, "No wood on top"
