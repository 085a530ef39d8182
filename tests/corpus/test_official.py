"""buildingSMART's pass, fail and not-applicable files get their verdicts under the strict profile."""

import wallwright
from wallwright import Settings

OURS = {
    "ojp001": ("part-not-placed-relative",),
    "sps003": ("part-in-spatial-structure",),
    "sps005": ("element-without-location", "part-in-spatial-structure", "multiple-wholes"),
    "sps007": ("element-without-location", "part-in-spatial-structure"),
    "blt003": ("unexpected-part-class",),
    "gem003": ("duplicate-representation",),
    "gem004": ("unknown-representation-label",),
    "mpd001": ("mapped-shape-mismatch",),
    "ojt001": ("userdefined-without-name",),
}


def test_official_verdicts(shared):
    paths = sorted((shared / "official").glob("*.ifc"))
    assert len(paths) >= 54
    wrong = []
    for path in paths:
        verdict, code, _ = path.name.split("-", 2)
        findings = wallwright.check(wallwright.open(path), Settings(profile="strict", select=OURS[code]))
        assert all(finding.step_id for finding in findings), path.name
        if bool(findings) != (verdict == "fail"):
            wrong.append(path.name)
    assert wrong == []
