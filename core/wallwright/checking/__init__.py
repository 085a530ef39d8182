"""The engine that runs the rules over a model, and applies their fixes."""
