"""Quote arguments so that they can be pasted into this system's shell."""

import re
import shlex
from collections.abc import Iterable

from solarxl.names import ON_WINDOWS

# What neither the Command Prompt, PowerShell nor a POSIX shell gives a meaning to.
_BARE = re.compile(r"[\w./:+-]+")
_SAFE_IN_QUOTES = re.compile(r'[^"$`!\\]*')


def command_line(arguments: Iterable[str]) -> str:
    return " ".join(map(_quoted, arguments))


def _quoted(argument: str) -> str:
    if _BARE.fullmatch(argument.replace("\\", "/") if ON_WINDOWS else argument):
        return argument
    if ON_WINDOWS:
        # A backslash is literal there, except before a quote.
        escaped = re.sub(r'(\\+)(?="|$)', r"\1\1", argument).replace('"', '""')
        return f'"{escaped}"'
    return f'"{argument}"' if _SAFE_IN_QUOTES.fullmatch(argument) else shlex.quote(argument)


def survives_any_shell(text: str) -> bool:
    """Whether the text is unchanged after being printed in any code page and pasted."""
    is_plain = text.isascii() and text.isprintable() and "%" not in text
    return is_plain and bool(_SAFE_IN_QUOTES.fullmatch(text))
