"""Operators read their properties, call the core and report.

Properties are SKIP_SAVE, or a script's call would inherit the options of the call before it.
"""

from . import converting, files, findings, reports

CLASSES = (*files.CLASSES, *findings.CLASSES, *converting.CLASSES, *reports.CLASSES)
