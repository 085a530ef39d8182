"""Fills the templates of the HTML pages, in which a model's text always stays text."""

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from wallwright.reports.escaping import printable
from wallwright.wording import counted


def filled(template: str, /, **values: object) -> str:
    """Return the named template, filled with the values."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        finalize=_shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    # Unlike the arguments of a rendering, globals reach the macros of other files too.
    environment.globals.update(values, counted=counted)
    return environment.get_template(template).render()


def _shown(content: object) -> object:
    if isinstance(content, str) and not isinstance(content, Markup):
        return printable(content)
    return "" if content is None else content
