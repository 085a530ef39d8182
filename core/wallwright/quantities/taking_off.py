"""Measuring every wall of a model, by its layers or by its parts."""

from wallwright.elements.element import all_walls
from wallwright.elements.survey import Survey
from wallwright.files import Model
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import File, Unmeasurable
from wallwright.progress import Progress, tracked
from wallwright.quantities.items import Found, take_off_element
from wallwright.quantities.lumber import cut_list, likely_preset, sheet_list, stock_list
from wallwright.quantities.results import Takeoff, Unmeasured
from wallwright.settings import Settings
from wallwright.settings.framing_file import Framing, framing_settings
from wallwright.wording import sentence


def takeoff(
    model: Model | File,
    settings: Settings | None = None,
    *,
    framing: Framing | None = None,
    progress: Progress | None = None,
) -> Takeoff:
    """Return the area and volume of each layer or part of each wall, and for frames what to cut and to buy.

    `framing` tells the sizes of stock and sheets, and defaults to that of the settings. Without either they
    are metric, or US for two-by lumber.
    """
    settings = settings or Settings()
    sizes = settings.framing if framing is None else framing_settings(framing)
    whole, unmeasured = Found(), []
    for wall in tracked(all_walls(Survey(model, settings)), progress):
        try:
            found = take_off_element(wall)
        except Exception as error:  # one wall must never stop the others
            is_foreseen = isinstance(error, Unmeasurable | NotClosed)
            reason = str(error) if is_foreseen else f"measuring it failed: {type(error).__name__}: {error}"
            unmeasured.append(Unmeasured(wall.global_id, wall.step_id, wall.name, sentence(reason)))
            continue
        whole.items += found.items
        whole.members += found.members
        whole.sheets += found.sheets
        whole.remarks += found.remarks
    sizes, cuts = sizes or likely_preset(whole.members), cut_list(whole.members)
    stock, sheets = stock_list(cuts, sizes), sheet_list(whole.sheets, sizes)
    return Takeoff(tuple(whole.items), tuple(unmeasured), cuts, stock, sheets, tuple(whole.remarks))
