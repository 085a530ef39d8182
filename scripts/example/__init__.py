"""The example house, and the demo that checks, converts and photographs it."""
