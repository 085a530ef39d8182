"""The benchmark times wallwright beside IfcOpenShell alone. `dev.py bench` runs it."""
