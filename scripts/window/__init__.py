"""The window driver works the add-on in a real Blender window. `dev.py window` runs it."""
