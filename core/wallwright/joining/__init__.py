"""Sharing out the space where walls meet, so that their layers meet as they are built."""
