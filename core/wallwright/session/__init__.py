"""What a 3D view needs to know about a model, as plain data. Elements are named by their step ids."""
