import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "scripting.md"
EXAMPLES = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_an_example_of_the_manual_runs(example, house):
    exec(example, {})
    for name in re.findall(r'(?:save|export)\((?:filepath=)?"(.+?)"', example):
        assert house.with_name(name).stat().st_size


def test_the_manual_lists_every_operator():
    from addon import operators

    names = [each.bl_idname.split(".")[1] for each in operators.CLASSES if "." in each.bl_idname]
    assert [name for name in names if f"`{name}`" not in PAGE.read_text("utf-8")] == []
