"""Text to tokens, grouped by their brackets. One loose grammar serves every language."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

_TOKEN = re.compile(
    r"""(?P<gap>[^\S\n]*)(?:
    (?P<number>(?:(?<![\w)\].])[-+\u2212])?(?:[0-9][0-9_]*(?:\.(?!\.)[0-9]*)?|\.[0-9]+)
        (?:[eE][-+]?[0-9]+)?\w*)
    |(?P<newline>\n)
    |(?P<define>\#[ ]*define\b)
    |(?P<comment>(?:\#|//|%(?![^\n([{]{0,80}[)\]}])|(?<![^\n])%)[^\n]*
        |/\*.*?(?:\*/|\Z)|\"\"\".*?(?:\"\"\"|\Z)|'''.*?(?:'''|\Z))
    |(?P<word>[^\W\d]\w*(?:(?:\.|::)[^\W\d]\w*)*!?|\.[^\W\d]\w*)
    |(?P<text>"(?:[^"\\\n]|\\.)*"|(?<![\w)\].])'(?:[^'\\\n]|\\.)*')
    |(?P<mark>\.\.\.?|<-|[:=<>!+*/-]=|=>|--|\S)
    |\Z)""",
    re.VERBOSE | re.DOTALL,
)
_OPENING = {")": "(", "]": "[", "}": "{"}
# Far deeper than any matrix in any program, and far short of Python's own limit.
_DEEPEST = 40


@dataclass(slots=True)
class Token:
    """A group's kind is "group" and its text the opening bracket."""

    kind: str
    text: str
    line: int
    is_spaced: bool = False


@dataclass(slots=True)
class Group(Token):
    tokens: list[Token] = field(default_factory=list)
    is_closed: bool = False
    remark: str = ""


def parse(text: str) -> list[Token]:
    """Brackets that do not match are tolerated here, as they may be far from the costs."""
    stack, line = [Group("group", "", 1)], 1
    # The groups that began on this line, outermost first, for a comment to belong to.
    recent: list[Group] = []
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or "gap"
        spelled, tokens = match[kind], stack[-1].tokens
        if kind == "comment":
            for group in recent:
                group.remark = spelled.strip("#%/* \t")
            line += spelled.count("\n")
        elif kind == "mark" and spelled in _OPENING.values():
            if len(stack) > _DEEPEST:
                raise ValueError(f"line {line} is nested too deeply to be a matrix")
            stack.append(Group("group", spelled, line, bool(match["gap"])))
            tokens.append(stack[-1])
            recent.append(stack[-1])
        elif kind == "mark" and spelled in _OPENING:
            if len(stack) > 1:
                closed = stack.pop()
                closed.is_closed = closed.text == _OPENING[spelled]
            else:
                tokens.append(Token("stray", spelled, line))
        elif kind == "newline":
            if _is_continued(tokens):
                tokens.pop()
                tokens.append(Token("gap", "", line))
            else:
                tokens.append(Token(kind, spelled, line))
            line, recent = line + 1, []
        elif kind != "gap":
            tokens.append(Token(kind, spelled, line, bool(match["gap"])))
    return stack[0].tokens


def _is_continued(tokens: list[Token]) -> bool:
    """By Python's backslash, or by MATLAB's dots. numpy's dots stand for rows that it left out."""
    if not tokens or tokens[-1].text not in ("...", "\\"):
        return False
    return len(tokens) == 1 or tokens[-2].kind not in ("newline", "group")


def split(tokens: list[Token], *marks: str) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.text in marks:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def solid(tokens: list[Token]) -> list[Token]:
    return [token for token in tokens if token.kind not in ("newline", "gap")]


def spelling(tokens: list[Token]) -> str:
    """As it was written, without what is in brackets."""
    return "".join(
        " " * token.is_spaced + (f"{token.text}...)" if token.kind == "group" else token.text)
        for token in solid(tokens)
    ).strip()


def start_of_value(tokens: list[Token]) -> int | None:
    """The brackets that hold the value, after any type such as ``new int[5][5]``."""
    groups = [at for at, token in enumerate(tokens) if token.kind == "group"]
    for first, second in pairwise(groups):
        between = tokens[first + 1 : second]
        if tokens[first].text != "[" or any(t.kind != "word" or t.text[0] == "." for t in between):
            break
        if tokens[second].text == "{":
            return second
    return groups[0] if groups else None


def entries_of(tokens: list[Token]) -> list[list[Token]]:
    """Between commas or, where there are none, between spaces."""
    if any(token.text == "," for token in tokens):
        parts = list(map(solid, split(tokens, ",")))
        return parts if parts[-1] else parts[:-1]
    parts, has_gap = [], True
    for token in tokens:
        if token.kind in ("newline", "gap"):
            has_gap = True
            continue
        is_apart = has_gap or token.is_spaced
        is_adjacent_row = bool(parts) and token.text == parts[-1][0].text == "["
        if (is_apart and not (parts and parts[-1][-1].text == "new")) or is_adjacent_row:
            parts.append([])
        parts[-1].append(token)
        has_gap = False
    return parts
