"""Reading IFC entities as plain values. Nothing here writes, and nothing here knows what a wall is."""
