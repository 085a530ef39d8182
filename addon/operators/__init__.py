"""Operators read their properties, call the core and report.

Properties are SKIP_SAVE, or a script's call would inherit the options of the call before it.
"""

from . import files, findings, reports, walls

CLASSES = (*files.CLASSES, *findings.CLASSES, *walls.CLASSES, *reports.CLASSES)
