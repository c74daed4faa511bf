"""Limber's commands and its solver.

A scene, a preset and each result are the command line's JSON, as dicts.
"""

import json
import os
from collections.abc import Mapping
from typing import Any, TypeAlias

from . import _limber
from ._limber import Error, FileWarning, Solver

__all__ = ["Character", "Error", "FileWarning", "Solver", "load"]

Path: TypeAlias = str | os.PathLike[str]
Json: TypeAlias = dict[str, Any]
Source: TypeAlias = Mapping[str, Any] | Path
"""A dict, a file, or the name of a built-in scene or preset."""


class Character:
    """A character's file, as it was when `load` read it."""

    def __init__(self, model: _limber.Model) -> None:
        self._model = model

    def inspect(self) -> Json:
        """How the character was understood, as `limber inspect --json` gives it."""
        return _parsed(self._model.inspect())

    def solve(self, scene: Source, preset: Source | None = None) -> Json:
        """The solved pose, as `limber solve --json` gives it. Paths in a dict count from the working folder."""
        return _parsed(self._model.solve(_source(scene), _preset(preset)))

    def bake(self, scene: Source, out: Path, preset: Source | None = None, fps: float | None = None) -> None:
        """Writes the solved motion as `limber bake` does, in the format that `out` names."""
        self._model.bake(_source(scene), out, _preset(preset), fps)

    def check(self, preset: Source | None = None, course: bool = False) -> Json:
        """The rig's faults, as `limber check --json` gives them."""
        return _parsed(self._model.check(_preset(preset), course))

    def solver(self, preset: Source | None = None) -> Solver:
        """The seven steps of a game's frame, in the T-stance, with the preset's weights, steps and properties."""
        return self._model.solver(_preset(preset))


def load(path: Path | None = None, definition: Path | None = None) -> Character:
    """Reads a glTF, VRM, FBX or BVH file; with none, the mannequin. `definition` replaces the one beside it."""
    return Character(_limber.Model(path, definition))


def _parsed(text: str) -> Json:
    result: Json = json.loads(text)
    return result


def _source(source: Source) -> tuple[str] | Path:
    """JSON text goes in a tuple, to tell it from a path."""
    return (json.dumps(source, default=_plain),) if isinstance(source, Mapping) else source


def _preset(preset: Source | None) -> tuple[str] | Path | None:
    return None if preset is None else _source(preset)


def _plain(value: Any) -> Any:
    """What `json` cannot write by itself: paths, numpy's arrays and numbers, and any mapping or sequence."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    return value.tolist() if hasattr(value, "tolist") else list(value)
