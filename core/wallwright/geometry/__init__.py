"""Frames, curves, axes and solids, in metres. Knows nothing of IFC."""
