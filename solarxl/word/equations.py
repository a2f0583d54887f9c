"""An equation as solarxl prints it becomes one that Word can edit (Office Math, or OMML).

A slash beside spaces or brackets becomes a built-up fraction. Any other stays a slash.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from solarxl.word.markup import LOWERED, SUBSCRIPTED, as_text

_BAR, _HAT = "\N{COMBINING MACRON}", "\N{COMBINING CIRCUMFLEX ACCENT}"
_TOKEN = re.compile(
    rf"(\s*)(Σ(?=\()|⁻?[²³⁶]|[0-9]+\.?[0-9]*(?:e-[0-9]+|°)?|[^\W\d²³][^\W²³]*[{_BAR}{_HAT}]?|\S)"
)
_FUNCTIONS = "ln exp log10 sin cos tan tanh acos radians min max".split()
_SIGNS = {"+": "+", "−": "-", "=": "="}
_UPRIGHT = "<m:r><m:rPr><m:nor/></m:rPr>"
_RESPELT = {"tau": "τ", "tnc": "Tnc"}
_NUMBER_OR_LETTER = re.compile(r"[0-9.]+°?|Δ?[^\W\d_]")
_WITH_A_SUBSCRIPT = re.compile(rf"{SUBSCRIPTED}|Tnc|b[0-9]+")


@dataclass(frozen=True)
class _Piece:
    xml: str
    width: float  # in characters
    sign: str = ""  # if it stands between factors
    follows_a_space: bool = False
    inside: Sequence["_Piece"] | None = None  # if it is in round brackets
    opened: Sequence["_Piece"] = ()  # the same with plain brackets, so that a line can break in it


def _element(name: str, properties: str = "", **arguments: str) -> str:
    content = "".join(f"<m:{tag}>{xml}</m:{tag}>" for tag, xml in arguments.items())
    properties = f"<m:{name}Pr>{properties}</m:{name}Pr>" * bool(properties)
    return f"<m:{name}>{properties}{content}</m:{name}>"


def _math(text: str, sign: str = "") -> _Piece:
    return _Piece(f"<m:r><m:t>{as_text(text)}</m:t></m:r>", len(text) + bool(sign), sign)


def _upright(text: str, sign: str = "") -> _Piece:
    xml = f'{_UPRIGHT}<m:t xml:space="preserve">{as_text(text)}</m:t></m:r>'
    return _Piece(xml, len(text), sign)


def _joined(pieces: Sequence[_Piece]) -> _Piece:
    """Word puts no space beside a name such as RH, so one is added."""
    xml, thin_space = "".join(piece.xml for piece in pieces[:1]), _upright("\N{THIN SPACE}").xml
    for before, piece in pairwise(pieces):
        is_a_product = piece.follows_a_space and not (before.sign or piece.sign)
        has_a_word = before.xml.startswith(_UPRIGHT) or piece.xml.startswith(_UPRIGHT)
        xml += thin_space * (is_a_product and has_a_word) + piece.xml
    return _Piece(xml, sum(piece.width + 0.5 * piece.follows_a_space for piece in pieces))


def _bare(*pieces: _Piece) -> _Piece:
    """Without the brackets that a fraction, a root or a power makes needless."""
    return _joined(pieces[0].inside or pieces if len(pieces) == 1 else pieces)


def _fraction(above: _Piece, below: _Piece) -> _Piece:
    return _Piece(_element("f", num=above.xml, den=below.xml), max(above.width, below.width) + 1)


def _sum(term: _Piece) -> _Piece:
    look = '<m:chr m:val="∑"/><m:subHide m:val="1"/><m:supHide m:val="1"/>'
    return _Piece(_element("nary", look, sub="", sup="", e=term.xml), term.width + 2)


def _symbol(name: str) -> _Piece:
    name = _RESPELT.get(name, name)
    if _WITH_A_SUBSCRIPT.fullmatch(name):
        xml = _element("sSub", e=_math(name[0]).xml, sub=_upright(name[1:]).xml)
        return _Piece(xml, len(name))
    if scientific := re.fullmatch(r"([0-9.]+)e(-[0-9]+)", name):
        power = _element("sSup", e=_math("10").xml, sup=_math(scientific[2]).xml)
        return _joined([_math(scientific[1]), _upright(" × ", "×"), _Piece(power, 4)])
    if name.endswith(_BAR):
        return _Piece(_element("bar", '<m:pos m:val="top"/>', e=_symbol(name[:-1]).xml), 1)
    if name.endswith(_HAT):
        return _Piece(_element("acc", f'<m:chr m:val="{_HAT}"/>', e=_symbol(name[:-1]).xml), 1)
    return _math(name) if _NUMBER_OR_LETTER.fullmatch(name) else _upright(name)


class _Reader:
    def __init__(self, text: str) -> None:
        self._tokens: list[tuple[str, str]] = [*_TOKEN.findall(text), ("", "")]

    def _take(self) -> str:
        return self._tokens.pop(0)[1] if self._tokens[1:] else ""

    def _is_next(self, token: str) -> bool:
        """With no space before it."""
        return self._tokens[0] == ("", token)

    def pieces(self, closing: str = "") -> list[_Piece]:
        found: list[_Piece] = []
        while self._tokens[0][1] not in ("", closing):
            space, token = self._tokens[0]
            has_brackets = token == "/" and (self._tokens[1][1] == "(" or found[-1].inside)
            if token == "/" and (space or has_brackets):
                self._take()
                ends = (i + 1 for i, piece in enumerate(found) if piece.sign in (*_SIGNS, ","))
                start = max(ends, default=0)
                fraction = _fraction(_bare(*found[start:]), _bare(self._factor()))
                found[start:] = [replace(fraction, follows_a_space=True)]
            else:
                found.append(replace(self._sign() or self._factor(), follows_a_space=bool(space)))
        self._take()
        return found

    def _sign(self) -> _Piece | None:
        token = self._tokens[0][1]
        if token in _SIGNS:
            return _math(_SIGNS[self._take()], token)
        if token in ("×", ",", "/"):
            return _upright({"×": " × ", ",": ", ", "/": "/"}[self._take()], token)
        return None

    def _factor(self) -> _Piece:
        base = self._operand()
        if self._is_next("^"):
            self._take()
            sign = [_math("-", self._take())] if self._is_next("−") else []
            power = _bare(*sign, self._operand())
        elif self._tokens[0][1][-1:] in ("²", "³", "⁶"):
            power = _math(self._take().translate(LOWERED).replace("−", "-"))
        else:
            return base
        return _Piece(_element("sSup", e=base.xml, sup=power.xml), base.width + 0.7 * power.width)

    def _operand(self) -> _Piece:
        token = self._take()
        if token == "(":
            inside = self.pieces(")")
            whole, opened = _joined(inside), [_upright("("), *inside, _upright(")")]
            return _Piece(_element("d", e=whole.xml), whole.width + 2, inside=inside, opened=opened)
        if token in ("|", "abs"):
            whole = _joined(self.pieces("|")) if token == "|" else _bare(self._operand())
            bars = '<m:begChr m:val="|"/><m:endChr m:val="|"/>'
            return _Piece(_element("d", bars, e=whole.xml), whole.width + 2)
        if token == "√":
            under = _bare(self._operand())
            xml = _element("rad", '<m:degHide m:val="1"/>', deg="", e=under.xml)
            return _Piece(xml, under.width + 2)
        if token == "Σ" and self._is_next("("):
            return _sum(self._factor())
        if token == "mean" and self._is_next("("):
            term = self._operand()
            term = term if len(term.inside or ()) > 1 else _bare(term)
            return _joined([_fraction(_math("1"), _math("n")), _sum(term)])
        return self._function(token) if token in _FUNCTIONS else _symbol(token or " ")

    def _function(self, name: str) -> _Piece:
        label = _upright(name)
        if name == "log10":
            label = _Piece(_element("sSub", e=_upright("log").xml, sub=_math("10").xml), 5)
        argument = self._operand() if self._is_next("(") else self._factor()
        if self._is_next("Γ"):  # as in cos 2Γ
            argument = _joined([argument, self._factor()])
        xml = _element("func", fName=label.xml, e=argument.xml)
        opened = [label, *argument.opened] if argument.opened else []
        return _Piece(xml, label.width + argument.width + 0.5, opened=opened)


def _within(pieces: Sequence[_Piece], room: int) -> Iterator[_Piece]:
    """Brackets that are too long for one line are opened up."""
    for piece in pieces:
        if piece.width > room - 4 and piece.opened:
            first, *rest = piece.opened
            yield from _within([replace(first, follows_a_space=piece.follows_a_space), *rest], room)
        else:
            yield piece


def _lines(pieces: Sequence[_Piece], room: int) -> Iterator[Sequence[_Piece]]:
    """A line ends before a plus or a minus if it can, and otherwise at a space."""
    while _joined(pieces).width > room:
        fitting = [i for i in range(3, len(pieces)) if _joined(pieces[:i]).width <= room]
        spaces = [i for i in fitting if pieces[i].follows_a_space and not pieces[i - 1].sign]
        signs = [i for i in spaces if pieces[i].sign in ("+", "−")]
        signs = [i for i in signs if _joined(pieces[:i]).width > 0.35 * room]
        if not spaces:
            break
        end = (signs or spaces)[-1]
        yield pieces[:end]
        pieces = pieces[end:]
    yield pieces


def equation(text: str, room: int) -> str:
    """In lines of about `room` characters. LibreOffice would not break a long one by itself."""
    pieces = list(_within(_Reader(text).pieces(), room))
    first, *more = (_joined(line).xml for line in _lines(pieces, room))
    rows = "".join(f"<m:e>{line}</m:e>" for line in (first, *more))
    return f"<m:oMath>{f'<m:eqArr>{rows}</m:eqArr>' if more else first}</m:oMath>"
