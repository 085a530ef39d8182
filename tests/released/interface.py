"""Describe the interface of whichever wallwright is imported, as one statement to a line.

Each line stays true when something is added, so a later version must give all the lines of an earlier one.
"""

import csv
import dataclasses
import inspect
import io
import re

import click

import wallwright
from commands import run
from released import FILES
from wallwright import cli

FRAME, FAULTY = FILES / "frame.ifc", FILES / "faulty.ifc"
DOCUMENTED_METHODS = wallwright.Model.save, wallwright.Model.to_bytes, wallwright.Takeoff.totals
MODEL_ATTRIBUTES = "ifc", "path", "notices", "skipped", "modified", "source_changed"
FILTERS = "search", "rule", "storey", "show_error", "show_warning", "show_info"


def released(name):
    """Return the lines that the release gave."""
    return set((FILES / f"{name}.txt").read_text("utf-8").splitlines())


def python():
    for name in wallwright.__all__:
        thing = getattr(wallwright, name)
        yield f"{name} is exported"
        if inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
            yield from _arguments(name, thing)
    for method in DOCUMENTED_METHODS:
        yield from _arguments(method.__qualname__, method)
    model = wallwright.open(FAULTY)
    yield from (f"Model has {name}" for name in MODEL_ATTRIBUTES if hasattr(model, name))
    yield from _fields("open().skipped", model.skipped)
    yield from _fields("check()", wallwright.check(model))
    for takeoff in wallwright.takeoff(model), wallwright.takeoff(wallwright.open(FRAME)):
        yield from _fields("takeoff()", takeoff)
        yield from _fields("takeoff().total", takeoff.total)
    yield from _fields("fix()", wallwright.fix(model))
    yield from _fields("convert()", wallwright.convert(model, "elemented"))


def _arguments(name, function):
    parameters = inspect.signature(function).parameters.values()
    required = [each.name for each in parameters if each.default is each.empty]
    yield f"{name}() requires only ({', '.join(required)})"
    for position, each in enumerate(parameters):
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield f"{name}() takes {each.name} at position {position}"
        if each.kind in (each.KEYWORD_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield f"{name}() takes {each.name} by keyword"
        if each.default is not each.empty:
            yield f"{name}() has the default {each.name}={each.default!r}"


def _fields(path, value):
    if dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            yield from _fields(f"{path}.{field.name}", getattr(value, field.name))
    elif hasattr(value, "_fields"):
        yield f"{path} unpacks to {', '.join(value._fields)}"
    elif isinstance(value, list | tuple):
        yield f"{path} is a {type(value).__name__}"
        for each in value:
            yield from _fields(f"{path}[]", each)
    else:
        yield f"{path} exists"


def flags():
    yield from _flags("wallwright", cli.wallwright)
    context = click.Context(cli.wallwright)
    for name in cli.wallwright.list_commands(context):
        yield from _flags(name, cli.wallwright.get_command(context, name))


def _flags(name, command):
    parameters = [each.to_info_dict() for each in command.params]
    required = [each["opts"][-1] for each in parameters if each["required"] and each["opts"][0][0] == "-"]
    yield f"{name} requires only the flags ({', '.join(required)})"
    for each in parameters:
        if each["param_type_name"] == "argument":
            count = "many arguments" if each["nargs"] == -1 else "one argument"
            yield f"{name} takes {count}"
            continue
        for flag in each["opts"]:
            yield f"{name} {flag} takes {'no value' if each['is_flag'] else 'a value'}"
            yield from (f"{name} {flag} accepts {choice}" for choice in each["type"].get("choices", ()))
            if not each["is_flag"] and isinstance(each["default"], str | int):
                yield f"{name} {flag} has the default {each['default']}"


def json_keys():
    check = run(
        "check", FAULTY, FILES / "missing.ifc", "--baseline", FILES / "baseline.json", "--format=json"
    )
    yield from _keys("check", check.json)
    yield from _keys("check", run("check", FAULTY, "--format=json").json)
    yield from _keys("convert", run("convert", FAULTY, "--to=elemented", "--dry-run", "--format=json").json)
    for model in FAULTY, FRAME:
        yield from _keys("takeoff", run("takeoff", model, "--format=json").json)


def _keys(path, value):
    if isinstance(value, dict):
        for key, each in value.items():
            yield f"{path}.{key} is {each}" if key == "version" else f"{path}.{key} exists"
            yield from _keys(f"{path}.{key}", each)
    elif isinstance(value, list):
        for each in value:
            yield from _keys(f"{path}[]", each)
    elif value is not None:
        kinds = {str: "text", bool: "true or false", int: "a number", float: "a number"}
        yield f"{path} is {kinds[type(value)]}"


def csv_columns():
    for command, model in ("check", FAULTY), ("takeoff", FAULTY), ("takeoff", FRAME):
        header, *rows = csv.reader(io.StringIO(run(command, model, "--format=csv").out.lstrip("\ufeff")))
        yield from (f"{command} column {number:02} is {name}" for number, name in enumerate(header, 1))
        if command == "takeoff":
            yield from (f"takeoff has the table {row[0]}" for row in rows)


def rule_ids():
    for rule, severity in re.findall(
        r"(?m)^\s*([a-z]+(?:-[a-z]+)+)\s+(error|warning|info)\b", run("rules").out
    ):
        yield f"{rule} has the severity {severity}"


def operators():
    import bpy

    for name in dir(bpy.ops.wallwright):
        yield f"{name} is an operator"
        for option in getattr(bpy.ops.wallwright, name).get_rna_type().properties:
            if option.identifier == "filepath" or not (option.is_hidden or option.identifier == "rna_type"):
                yield from _option(name, option)
    for name in FILTERS:
        yield from _option("scene.wallwright", bpy.context.scene.wallwright.bl_rna.properties[name])


def _option(owner, option):
    yield f"{owner} takes {option.identifier}, of type {option.type}"
    yield f"{owner} has the default {option.identifier}={option.default!r}"
    for item in option.enum_items if option.type == "ENUM" else ():
        yield f"{owner} accepts {option.identifier}={item.identifier!r}"


OF_THE_CORE = python, flags, json_keys, csv_columns, rule_ids
