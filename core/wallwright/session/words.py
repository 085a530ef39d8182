"""The core's reasons and notes in the sidebar's own words, which name its buttons and not flags."""

import re

_CONTROLS = {
    "wallwright fix --unsafe": "Fix (Unsafe)",
    "wallwright fix": "Fix",
    "--allow-loss": "Convert with Losses",
    "--allow-guess": "Allow Guess, under Options,",
    "--frame-layer": "Layer, under Options,",
    "--framing": "Framing, under Options,",
    "--elements all": "Choosing their kinds above",
    "--elements": "Elements",
    "--join": "Join Layers, under Options,",
    "--properties": "Copy Properties, under Options,",
    "--quantities": "Write Quantities, under Options,",
    "--surface": "Keep a Surface, under Options,",
    "--profile strict": "the Strict Profile",
    "--encoding": "Encoding, in the file browser of Open IFC,",
    "--write-baseline": "Accept",
}
# A flag may be in backticks, and there it may come with a value.
_NAMES = "|".join(map(re.escape, _CONTROLS))
_COMMAND = re.compile(rf"(?:([Rr]un) )?(?:`({_NAMES})(?: [^`]*)?`|({_NAMES})\b)([.,;:]?)")


def in_sidebar_words(text: str) -> str:
    """Return the text with each flag and command replaced by the control that does the same."""

    def control(match: re.Match[str]) -> str:
        verb, quoted, bare, mark = match.groups()
        name = _CONTROLS[quoted or bare]
        press = {"Run": "Press ", "run": "press "}.get(verb, "")
        return press + (name.removesuffix(",") + mark if mark else name)

    return _COMMAND.sub(control, text)
