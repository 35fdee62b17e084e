"""The sentences that C++ source makes, as patterns with {0}, {1} and so on for what is filled in."""
import itertools
import re
from collections.abc import Iterator

TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?\*/|\#[^\n]*|R"\((?P<raw>.*?)\)"|"(?P<text>(?:[^"\\]|\\.)*)"|"""
    r"""'(?:[^'\\]|\\.)'|\w+|::|->|\+\+|\+=|\S""",
    re.S,
)
FIELD = re.compile(r"\{\{|\}\}|\{(\d*)(?::(?:[^{}]|\{\})*)?\}")
ESCAPES = {"n": "\n", "t": "\t"}
CLOSING = {"(": ")", "[": "]", "{": "}"}
# What these say is the manual, or is for programmers.
UNTRANSLATED_CALLS = {
    "demand",
    "resistance",
    "neutral",
    "settlement",
    "slope",
    "utilisation",
    "diagnostic",
    "words",
}
UNTRANSLATED_CALLS |= {"logic_error", "static_assert"}


class Literal(str):
    """A string's content, as against any other token."""


Tree = list["str | Tree"]


def parse(source: str) -> Tree:
    """Tokens, with adjacent strings joined, and what stands in brackets as a list."""
    stack: list[Tree] = [[]]
    for match in TOKEN.finditer(source):
        token, top = match[0], stack[-1]
        if match["text"] is not None:
            text = re.sub(r"\\(.)", lambda m: ESCAPES.get(m[1], m[1]), match["text"])
            top.append(Literal(f"{top.pop()}{text}" if top and isinstance(top[-1], Literal) else text))
        elif token in CLOSING:
            stack.append([])
            top.append(stack[-1])
        elif token in CLOSING.values() and len(stack) > 1:
            stack.pop()
        elif not token.startswith(("//", "/*", "#")):
            top.append(token)
    return stack[0]


def is_token(item: "str | Tree", *tokens: str) -> bool:
    return isinstance(item, str) and not isinstance(item, Literal) and item in tokens


def split(items: Tree, *tokens: str) -> list[Tree]:
    return [list(part) for cut, part in itertools.groupby(items, lambda item: is_token(item, *tokens)) if not cut]


def numbered(pattern: str) -> str:
    count = itertools.count()
    return FIELD.sub(lambda m: m[0][0] if m[1] is None else "{%s}" % (m[1] or next(count)), pattern)


def patterns(items: Tree) -> Iterator[str]:
    """A sum of strings and other things is one pattern."""
    for expression in split(items, ",", ";", "?", ":", "=", "+=", "return", "<"):
        terms = split(expression, "+")
        if any(len(term) == 1 and isinstance(term[0], Literal) for term in terms):
            yield numbered("".join(str(t[0]) if len(t) == 1 and isinstance(t[0], Literal) else "{}" for t in terms))
    for before, item in zip(["", *items], items):
        if (
            isinstance(item, list)
            and not is_token(before, *UNTRANSLATED_CALLS)
            and not any(is_token(i, "Shown") for i in item)
        ):
            yield from patterns(item)
