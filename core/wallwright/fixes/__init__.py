"""How to put a fault right. Each function here returns a `Fix`, or None where no fix would work."""
