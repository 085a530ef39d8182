"""These tools make the environments, the extension and the rule reference, and fuzz the reader."""
