"""Writes findings as BCF 2.1, which issue trackers and authoring programs import."""

import io
import uuid
import zipfile
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from pathlib import Path

from bcf.v2 import model as bcf
from bcf.xml_parser import XmlParserSerializer
from xsdata.models.datatype import XmlDateTime

from wallwright.reports.escaping import printable
from wallwright.reports.findings import Entry, entries_of
from wallwright.reports.report import Report
from wallwright.reports.topics import Topic
from wallwright.reports.viewpoints import Camera, Viewpoint
from wallwright.rules.catalogue import RULES
from wallwright.wording import counted

_TYPES = {"error": "Error", "warning": "Warning", "info": "Info"}
_PRIORITIES = {"error": "High", "warning": "Normal", "info": "Low"}
_COLOURS = {"error": "D32F2F", "warning": "F59E0B", "info": "2F7DE1"}
_OPENINGS = ("IfcOpeningElement", "IfcOpeningStandardCase", "IfcVoidingFeature")
_MOST_LISTED = 50


def check_bcf(
    reports: Sequence[Report], snapshot: Callable[[Viewpoint], bytes | None] | None = None
) -> bytes:
    """Return the topics of the reports as a BCF archive. `snapshot` may draw a PNG for each viewpoint."""
    topics: dict[uuid.UUID, Topic] = {}
    files: dict[uuid.UUID, list[str]] = {}
    for report in reports:
        for topic in report.topics:
            topics[topic.guid] = topics[topic.guid].joined(topic) if topic.guid in topics else topic
            files.setdefault(topic.guid, []).append(printable(Path(report.path).name))
    now = XmlDateTime.from_datetime(datetime.now(UTC).replace(microsecond=0))
    xml, content = XmlParserSerializer().serialize, io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("bcf.version", xml(bcf.Version(version_id="2.1", detailed_version="2.1")))
        for guid, topic in topics.items():
            viewpoint = topic.viewpoint
            picture = snapshot(viewpoint) if snapshot else None
            view = _visualization(topic, viewpoint, has_snapshot=bool(picture))
            link = bcf.ViewPoint(
                guid=view.guid, viewpoint="viewpoint.bcfv", snapshot="snapshot.png" if picture else None
            )
            markup = bcf.Markup(
                header=_header(topic, files[guid]), topic=_topic(topic, viewpoint, now), viewpoints=[link]
            )
            # Some readers find topics only by their folders' own entries.
            archive.mkdir(str(guid), 0o755)
            archive.writestr(f"{guid}/markup.bcf", xml(markup))
            archive.writestr(f"{guid}/viewpoint.bcfv", xml(view))
            if picture:
                archive.writestr(f"{guid}/snapshot.png", picture, zipfile.ZIP_STORED)
    return content.getvalue()


def _header(topic: Topic, names: list[str]) -> bcf.Header:
    return bcf.Header(
        file=[
            bcf.HeaderFile(
                filename=name, ifc_project=topic.project, ifc_spatial_structure_element=topic.storey
            )
            for name in dict.fromkeys(names)
        ]
    )


def _topic(topic: Topic, viewpoint: Viewpoint, now: XmlDateTime) -> bcf.Topic:
    first, entries, place = topic.findings[0], entries_of(topic.findings), Entry(tuple(topic.findings)).place
    subject = entries[0].title if len(entries) == 1 else counted(len(topic.findings), "finding")
    return bcf.Topic(
        guid=str(topic.guid),
        topic_type=_TYPES[viewpoint.severity],
        topic_status="Open",
        title=printable(f"{first.rule}: {subject}" + (f", {place}" if place else "")),
        priority=_PRIORITIES[viewpoint.severity],
        labels=[first.rule],
        creation_date=now,
        creation_author="wallwright",
        description=_description(entries),
    )


def _description(entries: Sequence[Entry]) -> str:
    lines = [printable(_line(entry)) for entry in entries[:_MOST_LISTED]]
    if len(entries) > _MOST_LISTED:
        lines.append(f"... and {len(entries) - _MOST_LISTED:,} more, which the viewpoint selects too.")
    return "\n".join([RULES[entries[0].first.rule].explanation, "", *lines])


def _line(entry: Entry) -> str:
    first = entry.first
    identity = f" ({first.global_id})" if first.global_id else ""
    return f"- {entry.title}{identity}: {first.message}" + (f" {entry.cause}" if entry.cause else "")


def _visualization(topic: Topic, viewpoint: Viewpoint, has_snapshot: bool) -> bcf.VisualizationInfo:
    """Return the BCF view of a topic.

    Only the elements at fault and their storey's walls are visible, or a roof or slab would hide them.
    """
    shown = topic.selected + topic.coloured + topic.context if viewpoint.camera else ()
    # Sorted, the lists stay the same when the model is exported in another order.
    lists = [sorted(set(each)) for each in (topic.selected, topic.coloured, shown)]
    selected, coloured, visible = ([bcf.Component(ifc_guid=each) for each in ids] for ids in lists)
    shows_openings = any(each.ifc_class in _OPENINGS for each in topic.findings)
    colour = bcf.ComponentColoringColor(component=coloured, color=_COLOURS[viewpoint.severity])
    components = bcf.Components(
        view_setup_hints=bcf.ViewSetupHints(
            spaces_visible=False,
            space_boundaries_visible=False,
            openings_visible=shows_openings,
        ),
        selection=bcf.ComponentSelection(component=selected) if selected else None,
        visibility=bcf.ComponentVisibility(
            default_visibility=not visible,
            exceptions=bcf.ComponentVisibilityExceptions(component=visible) if visible else None,
        ),
        coloring=bcf.ComponentColoring(color=[colour]) if coloured else None,
    )
    # A viewpoint is immutable, and trackers keep a known one as it is. So its id derives from all it holds.
    pose = viewpoint.camera and (_pose(viewpoint.camera), viewpoint.camera.field_of_view)
    guid = uuid.uuid5(topic.guid, repr((lists, viewpoint.severity, shows_openings, pose, has_snapshot)))
    camera = _camera(viewpoint.camera) if viewpoint.camera else None
    return bcf.VisualizationInfo(guid=str(guid), components=components, perspective_camera=camera)


def _pose(camera: Camera) -> list[list[float]]:
    """Return the camera's eye, direction and up, without the noise that another export would change."""
    vectors = (camera.eye, 3), (camera.direction, 6), (camera.up, 6)
    return [[round(each, digits) + 0.0 for each in vector] for vector, digits in vectors]


def _camera(camera: Camera) -> bcf.PerspectiveCamera:
    eye, direction, up = (dict(zip("xyz", vector, strict=True)) for vector in _pose(camera))
    return bcf.PerspectiveCamera(
        camera_view_point=bcf.Point(**eye),
        camera_direction=bcf.Direction(**direction),
        camera_up_vector=bcf.Direction(**up),
        field_of_view=camera.field_of_view,
    )
