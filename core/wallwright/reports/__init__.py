"""Writes results as text, JSON, CSV, HTML and BCF."""
