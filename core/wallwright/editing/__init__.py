"""Every write to an IFC model."""
