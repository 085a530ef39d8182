"""From one body with layers to parts: the elemented case."""
