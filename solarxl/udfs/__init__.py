"""The worksheet functions: cells in, cells out. This is the module to give xlwings.

Call them with what a cell holds: a number, text, a date, None for a blank, or a list of rows.
None of them raises. A failed cell is text such as '#VALUE! The day argument is missing.'
"""

from importlib import import_module

from solarxl.udfs.declaration import FUNCTIONS, Wrapped

# Importing a topic declares its functions. The docs list them in this order.
for _topic in ("geometry", "radiation", "records", "models", "statistics", "data", "about"):
    import_module(f"{__name__}.{_topic}")
globals().update({name: function.call for name, function in FUNCTIONS.items()})
__all__ = list(FUNCTIONS)


def __getattr__(name: str) -> Wrapped:
    """Only for type checkers, which cannot see the names added above."""
    raise AttributeError(f"module 'solarxl.udfs' has no attribute {name!r}")
