"""Operators read their properties, call the core and report."""

from . import files, findings, reports, walls

CLASSES = (*files.CLASSES, *findings.CLASSES, *walls.CLASSES, *reports.CLASSES)
