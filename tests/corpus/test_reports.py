"""The reports of real models, and BCF against buildingSMART's schemas."""

import zipfile

import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
import pytest
from bcf.v2.bcfxml import BcfXml
from lxml import etree

import wallwright
from building import Building
from commands import HOSTILE, shifted_wall
from wallwright import Settings
from wallwright.reports.export import export, viewpoints_of

MODELS = [
    "web-ifc/duplex.ifc",
    "ibpsa/FM_ARC_DigitalHub.ifczip",
    "freemvd/3196_Aalseth_Lane_02.ifc",
    "xbim-essentials/House.ifc",
]


@pytest.fixture(scope="module", params=MODELS)
def checked(shared, request):
    model = wallwright.open(shared / "corpus" / request.param)
    findings = wallwright.check(model, Settings(profile="strict"))
    assert findings
    return model, findings


def assert_valid(shared, path):
    names = {".version": "version", ".bcf": "markup", ".bcfv": "visinfo"}
    schemas = {
        suffix: etree.XMLSchema(file=shared / "bcf-2.1" / f"{name}.xsd") for suffix, name in names.items()
    }
    with zipfile.ZipFile(path) as archive:
        documents = [name for name in archive.namelist() if not name.endswith(("/", ".png"))]
        for name in documents:
            schemas[name[name.rindex(".") :]].assertValid(etree.fromstring(archive.read(name)))
    assert len(documents) >= 3


def test_bcf_is_valid_and_selects_the_offenders(shared, checked, tmp_path):
    model, findings = checked
    export(tmp_path / "r.bcf", model, findings, snapshot=lambda _: b"picture")
    assert_valid(shared, tmp_path / "r.bcf")
    with BcfXml.load(tmp_path / "r.bcf") as bcf:
        selected = {
            (each.topic.labels[0], global_id)
            for each in bcf.topics.values()
            for global_id in each.viewpoints["viewpoint.bcfv"].get_selected_guids() or ()
        }
    offenders = {(each.rule, each.global_id) for each in findings if each.global_id}
    offenders |= {(each.rule, each.related[0]) for each in findings if each.other_step_id}
    assert selected >= offenders
    for rule, global_id in selected - offenders:
        assert (rule, ifcopenshell.util.element.get_type(model.ifc.by_guid(global_id)).GlobalId) in offenders


def test_bcf_of_a_hostile_model_is_valid(shared, tmp_path):
    building = Building()
    shifted_wall(building, HOSTILE).GlobalId = "short"
    building.rooted("IfcWall", Name="Nowhere")
    building.project.GlobalId = building.storey.GlobalId = building.storey.Name = HOSTILE
    export(tmp_path / "r.bcf", building.ifc, wallwright.check(building.ifc))
    assert_valid(shared, tmp_path / "r.bcf")


def test_cameras_frame_what_the_kernel_draws(checked):
    model, findings = checked
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    seen = 0
    for viewpoint in viewpoints_of(model, findings, wallwright.Settings()):
        for element in map(model.ifc.by_id, viewpoint.step_ids[:10]):
            try:
                shape = ifcopenshell.geom.create_shape(settings, element)
            except RuntimeError:
                continue
            camera = viewpoint.camera
            rays = np.reshape(shape.geometry.verts, (-1, 3)) - camera.eye
            aside = np.abs([rays @ camera.up, rays @ np.cross(camera.direction, camera.up)])
            assert (aside < rays @ camera.direction * np.tan(np.radians(camera.field_of_view / 2))).all(), (
                element
            )
            seen += 1
    assert seen
