"""Transforms, curves, axes and solids, in metres. This package knows nothing of IFC."""
