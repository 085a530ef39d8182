"""Check, fix and convert the walls and assemblies of IFC building models."""
