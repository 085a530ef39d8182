"""The layout of a stud wall, in metres. Knows nothing of IFC, and is not a structural design."""
