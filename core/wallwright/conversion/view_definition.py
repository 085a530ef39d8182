"""Whether what a conversion has written still belongs to the view that the file's header names."""

from collections.abc import Iterable

from wallwright.ifc.entities import Entity, is_a
from wallwright.wording import listed

# Of all that a conversion may write, the Reference View lacks these.
_BEYOND_REFERENCE_VIEW = {
    "IfcBooleanResult": "clippings",
    "IfcManifoldSolidBrep": "Breps",
    "IfcCompositeCurve": "composite curves",
    "IfcCurveBoundedPlane": "a Surface",
    "IfcMaterialLayerSetUsage": "a layer set usage",
    "IfcFeatureElementSubtraction": "voids that must be subtracted",
}


def reference_view_notes(written: Iterable[Entity]) -> list[str]:
    """Return a note if some of the entities that were written for an element leave the Reference View."""
    beyond = [each for each in written if is_a(each, *_BEYOND_REFERENCE_VIEW)]
    found = [words for name, words in _BEYOND_REFERENCE_VIEW.items() if any(is_a(e, name) for e in beyond)]
    note = f"It has left the Reference View, which the file's header names: it now has {listed(found)}."
    return [note] if found else []
