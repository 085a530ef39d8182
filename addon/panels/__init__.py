"""The sidebar. Panels only draw what is already known."""

from . import convert, findings, model, takeoff, wall

CLASSES = (*model.CLASSES, *findings.CLASSES, *convert.CLASSES, *wall.CLASSES, *takeoff.CLASSES)
