"""How much of everything the walls hold."""
