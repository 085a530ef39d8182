"""Results in the forms in which they reach people and programs."""
