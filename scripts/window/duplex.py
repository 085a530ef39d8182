"""The steps on a real model: working through each finding of the Duplex."""

from wallwright.session import SEVERITY_COLOURS, on_screen

from .driver import (
    FOLDER,
    Steps,
    blender,
    click,
    hosts,
    in_viewport,
    invoke,
    pixels_of,
    press,
    screenshot,
    select,
    settle,
    state,
    type_in,
    viewport,
    window,
)

# Even a wall that is seen from its end covers this many pixels.
_IN_SIGHT = 2000


def is_in_sight() -> bool:
    finding = hosts.current().session.findings.at(state().finding_number).first
    return pixels_of(on_screen(SEVERITY_COLOURS[finding.severity])) > _IN_SIGHT


def steps() -> Steps:
    invoke("open", filepath=str(FOLDER / "duplex.ifc"))
    yield from settle()
    yield from click(80, 140)
    count = len(hosts.current().session.findings.keys)
    assert count > 2, "Check listed too little"
    for number in range(count):
        invoke("step")
        yield from screenshot(f"duplex-{number + 1}")
        assert is_in_sight(), f"The offender of finding {number + 1} is out of sight"

    select(next(obj.name for obj in window().scene.objects if obj.name.startswith("IfcDoor")))
    with in_viewport():
        blender.ops.view3d.localview()
    yield 1
    invoke("step")
    yield from screenshot("duplex-local-view")
    assert viewport().spaces.active.local_view, "The local view has ended"
    assert is_in_sight(), "The offender is not in the local view"
    with in_viewport():
        blender.ops.view3d.localview()
    yield 1

    invoke("accept")
    yield from settle()
    yield from type_in("Agreed with the architect")
    yield from screenshot("duplex-accept")
    yield from press("RET")
    yield from press("RET")
    assert len(hosts.current().session.findings.keys) == count - 1, "The finding was not accepted"
    assert "Agreed with the architect" in (FOLDER / "baseline.json").read_text(), "The reason was not kept"

    invoke("convert")
    yield from settle()
    state().remark_number = 0
    yield from screenshot("duplex-refused")
    invoke("section")
    yield from settle()
    yield from screenshot("duplex-section")
