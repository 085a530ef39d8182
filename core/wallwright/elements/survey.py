"""A model as it is now, with the settings by which it is measured."""

from wallwright.files import Model, as_file
from wallwright.ifc.entities import File
from wallwright.ifc.index import Index
from wallwright.settings import Settings


class Survey(Index):
    """A survey holds all that has been measured of a model. After an edit, make a new one."""

    def __init__(self, model: Model | File, settings: Settings) -> None:
        super().__init__(as_file(model), settings.tolerance)
        self.settings = settings
