import ast
from types import SimpleNamespace

import pytest
from ifcopenshell.express import rule_executor


@pytest.fixture(scope="module", autouse=True)
def where_rules_compiled_once():
    """Let IfcOpenShell's validator compile each schema's where-rules once, not for seconds at every call."""
    code, parsed = {}, set()

    def parse_once(source):
        tree = ast.parse("" if source in parsed else source)
        parsed.add(source)
        return tree

    def compile_once(tree, name, mode):
        if name not in code:
            assert tree.body
            code[name] = compile(tree, name, mode)
        return code[name]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rule_executor, "ast", SimpleNamespace(parse=parse_once))
        patch.setattr(rule_executor, "compile", compile_once, raising=False)
        yield
