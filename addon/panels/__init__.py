"""The sidebar. Panels only draw what is already known."""

from . import convert, element, findings, model, takeoff

CLASSES = (*model.CLASSES, *findings.CLASSES, *convert.CLASSES, *element.CLASSES, *takeoff.CLASSES)
