"""Import paths of released modules that have moved. They keep working, and load on first use."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each old module, and the modules that hold its names now.
_MOVED = {
    "stabilitylib.building.analysis": ["stabilitylib.checking.analysis"],
    "stabilitylib.building.checking": ["stabilitylib.checking.checks"],
    "stabilitylib.building.first_order": ["stabilitylib.checking.first_order"],
    "stabilitylib.building.population": ["stabilitylib.studies.population"],
    "stabilitylib.building.results": ["stabilitylib.checking.results"],
    "stabilitylib.building.sizing": ["stabilitylib.studies.sizing"],
    "stabilitylib.building.study": ["stabilitylib.studies.study"],
    "stabilitylib.files.storey_columns": ["stabilitylib.files._storeys.vocabulary"],
    "stabilitylib.files.storey_levels": ["stabilitylib.files._storeys.levels"],
    "stabilitylib.files.storey_reading": [
        "stabilitylib.files._storeys.options",
        "stabilitylib.files._storeys.rows",
        "stabilitylib.files._storeys.reading",
    ],
}


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(self, fullname: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in _MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        for new in _MOVED[module.__name__]:
            names = vars(import_module(new))
            vars(module).update({name: names[name] for name in names if not name.startswith("_")})


def keep_old_paths() -> None:
    """Let Python import the old paths."""
    sys.meta_path.append(_OldPaths())
