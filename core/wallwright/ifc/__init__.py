"""Read-only questions about an IFC model."""
