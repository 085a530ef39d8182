"""From parts, or from a body without a usage, to one body with layers: the standard case."""
