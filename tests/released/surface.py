"""Describes the public Python interface. At a release, print it into a new `python-VERSION.json` here."""

import dataclasses
import inspect
import json

import model


def describe():
    things = {name: getattr(model, name) for name in model.__all__}
    plan = model.solve(model.generate(1, 2, 3)).plan
    things |= {"Project.labels": type(model.Project().labels), "Plan.costs": type(plan.costs)}
    surface = {}
    for name, thing in things.items():
        if not inspect.isclass(thing):
            surface[name] = _signature(thing)
        elif issubclass(thing, Exception):
            surface[name] = {"bases": [base.__name__ for base in thing.__mro__[1:-2]]}
        else:
            fields = [field.name for field in dataclasses.fields(thing)]
            members = [member for member in dir(thing) if member[0] != "_" and member not in fields]
            surface[name] = _signature(thing) | {"attributes": fields + members}
            methods = [member for member in members if callable(getattr(thing, member))]
            surface |= {f"{name}.{m}": _signature(getattr(thing, m)) for m in methods}
    return surface


def _signature(function):
    parameters = inspect.signature(function).parameters.values()
    named = [p for p in parameters if p.kind is not p.VAR_POSITIONAL]
    return {
        "positional": [p.name if p in named else "*" for p in parameters if p.kind < p.KEYWORD_ONLY],
        "keywords": [p.name for p in named if p.kind is not p.POSITIONAL_ONLY],
        "defaults": {p.name: _default(p.default) for p in named if p.default is not p.empty},
    }


def _default(value):
    return value if isinstance(value, str | int | float | None) else "an object"


if __name__ == "__main__":
    print("{\n" + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in describe().items()) + "\n}")
