"""The sidebar. Panels only draw what is already known."""

from . import convert, findings, model, takeoff, wall

CLASSES = (*model.CLASSES, *findings.CLASSES, *wall.CLASSES, *convert.CLASSES, *takeoff.CLASSES)
