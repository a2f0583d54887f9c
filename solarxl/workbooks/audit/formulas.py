"""A formula as a tree, built from openpyxl's tokens, and as text again."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from solarxl.udfs.declaration import FUNCTIONS

# Operators, from those that bind least.
_LEVELS = (("=", "<>", "<", ">", "<=", ">="), ("&",), ("+", "-"), ("*", "/"), ("^",))
# A text in quotes, or what a program stores in front of a function's name.
_PREFIX = re.compile(
    r"""("[^"]*")|org\.solarxl\.functions\.|\[\d+\]!|(?:'[^']*solarxl\.xlam'|solarxl\.xlam)!"""
    r"|_xl(?:fn|ws|udf|l|pm)\.|(?<!\[)@",
    re.IGNORECASE,
)
_CALL = re.compile(rf"\b(?:{'|'.join(FUNCTIONS)})\(", re.IGNORECASE)

Kind = Literal["call", "operator", "sign", "percent", "brackets", "reference", "literal", "omitted"]


@dataclass(eq=False)
class Node:
    kind: Kind
    text: str = ""  # a call's name, an operator, or the thing itself
    children: list["Node"] = field(default_factory=list)

    def __str__(self) -> str:
        parts = [str(child) for child in self.children]
        if self.kind in ("call", "brackets"):
            return f"{self.text}({', '.join(parts)})"
        if self.kind == "operator":
            return self.text.join(parts)
        return "".join([*parts, self.text] if self.kind == "percent" else [self.text, *parts])

    def walk(self) -> Iterator["Node"]:
        """Each node after those inside it, as a spreadsheet evaluates them."""
        for child in self.children:
            yield from child.walk()
        yield self

    @property
    def calls_solarxl(self) -> bool:
        return self.kind == "call" and self.text in FUNCTIONS

    @property
    def arguments(self) -> dict[str, "Node"]:
        """Those that a call to solarxl gives, by name."""
        pairs = zip(FUNCTIONS[self.text].arguments, self.children, strict=False)
        return {argument.name: node for argument, node in pairs if node.kind != "omitted"}

    def become(self, text: str) -> None:
        """Turn into another expression, in place."""
        vars(self).update(vars(parse(text)))


class UnreadableFormulaError(Exception):
    pass


def mentions_solarxl(formula: str) -> bool:
    return bool(_CALL.search(formula))


def parse(formula: str) -> Node:
    bare = _PREFIX.sub(lambda match: match[1] or "", formula).removeprefix("=")
    try:
        tokens = [token for token in Tokenizer(f"={bare}").items if token.type != Token.WSPACE]
        waiting = tokens[::-1]
        tree = _expression(waiting)
    except (TokenizerError, IndexError, RecursionError):
        raise UnreadableFormulaError from None
    if waiting:
        raise UnreadableFormulaError
    return tree


def _expression(waiting: list[Token], level: int = 0) -> Node:
    """`waiting` has the next token last."""
    if level == len(_LEVELS):
        node = _operand(waiting)
        while waiting and waiting[-1].type == Token.OP_POST:
            node = Node("percent", waiting.pop().value, [node])
        return node
    node = _expression(waiting, level + 1)
    while waiting and waiting[-1].type == Token.OP_IN and waiting[-1].value in _LEVELS[level]:
        node = Node("operator", waiting.pop().value, [node, _expression(waiting, level + 1)])
    return node


def _closes(token: Token) -> bool:
    return token.subtype == Token.CLOSE


def _operand(waiting: list[Token]) -> Node:
    if waiting[-1].type == Token.SEP or _closes(waiting[-1]):
        return Node("omitted")
    token = waiting.pop()
    if token.type == Token.OP_PRE:
        return Node("sign", token.value, [_operand(waiting)])
    if token.type == Token.OPERAND:
        is_reference = token.subtype == Token.RANGE and token.value.upper() not in ("TRUE", "FALSE")
        return Node("reference" if is_reference else "literal", token.value)
    if token.type == Token.ARRAY:
        text = token.value
        while not text.endswith("}"):
            text += waiting.pop().value
        return Node("literal", text)
    if token.subtype != Token.OPEN:
        raise UnreadableFormulaError
    node = Node("call" if token.type == Token.FUNC else "brackets", token.value[:-1].upper())
    if not _closes(waiting[-1]):
        node.children.append(_expression(waiting))
    while not _closes(after := waiting.pop()):
        if after.value != ",":
            raise UnreadableFormulaError
        node.children.append(_expression(waiting))
    return node
