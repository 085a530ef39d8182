"""How to put a fault right. Each function here gives a `Fix`, or None where no fix would work."""
