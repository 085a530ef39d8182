"""Accepting findings into the baseline that `wallwright check` reads."""

from collections.abc import Sequence
from pathlib import Path

from wallwright.files import write_bytes
from wallwright.findings import Finding
from wallwright.reports.baseline import named_baseline
from wallwright.reports.report import Report
from wallwright.settings import Settings
from wallwright.settings_file import FILE_NAME
from wallwright.text_files import read_text

BASELINE = "baseline.json"


def sifted(
    findings: Sequence[Finding], model_path: Path | None, settings: Settings
) -> tuple[list[Finding], dict[Finding, str]]:
    """Return the findings that are open, and those that the settings' baseline accepts, with the reasons."""
    baseline = named_baseline(settings)
    if baseline is None or model_path is None:
        return list(findings), {}
    report = baseline.sift(Report(str(model_path), findings=findings))
    return list(report.findings), baseline.reasons_for(report)


def settings_file_of(model_path: Path, settings_path: Path | None) -> Path:
    """Return the settings file that is in use, or else where one would be made."""
    return settings_path or model_path.with_name(FILE_NAME)


def name_baseline(path: Path) -> None:
    """Make a settings file name a baseline beside it. The key goes first, above any table."""
    old = read_text(path) if path.exists() else ""
    write_bytes(path, f'baseline = "{BASELINE}"\n{old}'.encode())
