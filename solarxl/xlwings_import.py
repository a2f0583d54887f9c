"""xlwings, imported without matplotlib and Pillow.

xlwings imports both if they are installed, which doubles the time to start the worksheet functions.
It is given stand-ins that import them on first use, so its own pictures still work.
"""

import sys
from pkgutil import resolve_name
from types import ModuleType

__all__ = ["xlwings"]
_DEFERRED = {
    "matplotlib": ("", ".figure", ".pyplot", ".backends", ".backends.backend_agg"),
    "PIL": ("",),
}


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        whole = f"{self.__name__}.{name}"
        is_still_deferred = isinstance(sys.modules.get(whole.partition(".")[0]), _StandIn)
        if is_still_deferred:
            return _StandIn(whole)
        if whole == "matplotlib.backends":  # xlwings expects this part of it to be there
            resolve_name("matplotlib.backends.backend_agg")
        return resolve_name(whole)


_names = [
    top + part for top, parts in _DEFERRED.items() if top not in sys.modules for part in parts
]
sys.modules.update({name: _StandIn(name) for name in _names})
try:
    import xlwings
finally:
    for _name in _names:
        del sys.modules[_name]
