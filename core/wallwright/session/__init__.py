"""An open model for a user interface. Nothing here knows of Blender.

A `Session` runs checks, edits, take-offs and exports, and knows which results are still true of the model.
A `Document` is a session that also owns its file, its undo history and its meshes. Elements are named by
their step ids, which outlive edits.
"""

from wallwright.findings import SEVERITIES
from wallwright.geometry.transforms import Transform
from wallwright.kinds import KINDS, Kind, noun_for, nouns_for, on_left_out
from wallwright.progress import Progress
from wallwright.reports.escaping import printable
from wallwright.reports.findings import Entry
from wallwright.reports.measures import Measures, measures_for
from wallwright.session.colours import AXIS, GHOST, LAYERS, SEVERITY_COLOURS, Colour, faded, on_screen
from wallwright.session.cuts import Cut
from wallwright.session.document import Document
from wallwright.session.documents import Documents
from wallwright.session.edits import Edit
from wallwright.session.exports import Snapshot, takes_snapshots
from wallwright.session.filters import Filter, FindingList, explanation_of
from wallwright.session.results import Conversions, TakenOff, TakeoffChoices
from wallwright.session.session import Session
from wallwright.session.shapes import Shape
from wallwright.session.slices import Cancelled, Sliced
from wallwright.session.surfaces import Surface
from wallwright.session.words import in_sidebar_words
from wallwright.settings.framing import PRESETS
from wallwright.wording import counted

__all__ = [
    "AXIS",
    "GHOST",
    "KINDS",
    "LAYERS",
    "PRESETS",
    "SEVERITIES",
    "SEVERITY_COLOURS",
    "Cancelled",
    "Colour",
    "Conversions",
    "Cut",
    "Document",
    "Documents",
    "Edit",
    "Entry",
    "Filter",
    "FindingList",
    "Kind",
    "Measures",
    "Progress",
    "Session",
    "Shape",
    "Sliced",
    "Snapshot",
    "Surface",
    "TakenOff",
    "TakeoffChoices",
    "Transform",
    "counted",
    "explanation_of",
    "faded",
    "in_sidebar_words",
    "measures_for",
    "noun_for",
    "nouns_for",
    "on_left_out",
    "on_screen",
    "printable",
    "takes_snapshots",
]
