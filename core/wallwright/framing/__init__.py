"""Lays out a stud wall, in metres. This package knows nothing of IFC, and does no structural design."""
