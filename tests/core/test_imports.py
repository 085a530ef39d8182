"""No files import each other in a circle, and the add-on uses only the core's two front doors.

Every import counts, also one inside a function or under TYPE_CHECKING.
"""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest

from building import Building
from tools.environments import ROOT

CORE, ADDON = ROOT / "core" / "wallwright", ROOT / "addon"


def modules_in(*packages):
    """Return the file of each module in these folders, by its dotted name."""
    return {
        ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"): path
        for package in packages
        for path in package.rglob("*.py")
    }


def packages_of(name):
    return {name.rsplit(".", depth)[0] for depth in range(1, name.count(".") + 1)}


def imported_by(name, modules):
    """Return the modules, among `modules`, that the import statements of one of them name."""
    package = name if modules[name].name == "__init__.py" else name.rpartition(".")[0]
    found = set()
    for node in ast.walk(ast.parse(modules[name].read_bytes())):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            members = (f"{source}.{alias.name}" for alias in node.names)
            found |= {member if member in modules else source for member in members}
    return found & modules.keys()


def circle_in(package):
    """Return modules of which each imports the next and the last is the first, or [] if there are none."""
    modules, graph = modules_in(package), {}
    assert modules
    for name in modules:
        named = imported_by(name, modules)
        # An import runs the __init__.py of each package on its way, except those of the importer's own.
        passed = {each for module in named for each in packages_of(module)} - packages_of(name)
        graph[name] = (named | passed) - {name}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


@pytest.mark.parametrize("package", [CORE, ADDON], ids=["core", "addon"])
def test_no_files_import_each_other_in_a_circle(package):
    circle = circle_in(package)
    assert not circle, " imports ".join(circle)


def test_the_addon_imports_only_wallwright_and_its_session():
    modules = modules_in(CORE, ADDON)
    inner = modules_in(CORE).keys() - {"wallwright", "wallwright.session"}
    found = {name: names for name in modules_in(ADDON) if (names := imported_by(name, modules) & inner)}
    assert found == {}


@pytest.mark.parametrize(
    ("source", "circle"),
    [
        ("import p.a", {"p.a", "p.b"}),
        ("from . import a", {"p.a", "p.b"}),
        ("def late():\n    from .a import thing", {"p.a", "p.b"}),
        ("if TYPE_CHECKING:\n    from p.a import Thing", {"p.a", "p.b"}),
        ("from p import thing", {"p", "p.a", "p.b"}),
        ("from p.sub.leaf import thing", {"p.a", "p.b", "p.sub"}),
        ("from p import leaf", set()),
    ],
)
def test_each_kind_of_import_can_close_a_circle(tmp_path, source, circle):
    files = {
        "__init__.py": "from p.a import thing",
        "a.py": "from p import b",
        "b.py": source,
        "leaf.py": "",
        "sub/__init__.py": "import p.a",
        "sub/leaf.py": "",
    }
    (tmp_path / "p" / "sub").mkdir(parents=True)
    for name, text in files.items():
        (tmp_path / "p" / name).write_text(text)
    assert set(circle_in(tmp_path / "p")) == circle


def test_a_check_imports_neither_conversion_nor_framing(tmp_path):
    b = Building()
    b.wall(offset=50, body=b.box((0, 0, 0), (4000, 300, 2800)))
    b.ifc.write(tmp_path / "wall.ifc")
    (tmp_path / "wallwright.toml").write_text('[framing]\npreset = "us-16"')
    script = """if True:
        import sys, wallwright.cli
        assert wallwright.check(wallwright.open("wall.ifc"))
        assert wallwright.cli.run(["check", "wall.ifc", "-o", "findings.json"]) == 1
        print(*(name for name in sys.modules if name.startswith("wallwright.")))
    """
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    packages = {name.split(".")[1] for name in run.stdout.split()}
    assert "rules" in packages
    assert not packages & {"conversion", "framing"}


def test_threads_may_be_the_first_to_use_the_public_names():
    script = """if True:
        import sys, wallwright
        from concurrent.futures import ThreadPoolExecutor
        sys.setswitchinterval(1e-5)
        names = "FramingSettings", "Settings", *wallwright.__all__
        with ThreadPoolExecutor(len(names)) as pool:
            assert list(pool.map(lambda name: getattr(wallwright, name).__name__, names)) == list(names)
    """
    subprocess.run([sys.executable, "-c", script], check=True)
