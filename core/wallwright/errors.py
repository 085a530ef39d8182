"""The one kind of exception that callers are meant to catch."""


class WallwrightError(Exception):
    """A job could not be done. The message names the cause, in words fit to show to a user."""
