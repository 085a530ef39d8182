"""The kinds of element that have layers, and the IFC class of each."""

from typing import Literal

Kind = Literal["walls", "slabs", "roofs", "coverings"]
CLASS_OF_KIND: dict[Kind, str] = {
    "walls": "IfcWall",
    "slabs": "IfcSlab",
    "roofs": "IfcRoof",
    "coverings": "IfcCovering",
}
KINDS = tuple(CLASS_OF_KIND)
