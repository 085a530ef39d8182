"""Walls to the elemented case, and to the standard case."""
