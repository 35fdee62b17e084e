"""The faults that can be planted in the solver's source, and the seeded rule that draws them."""
import itertools
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# No reference case can reach the parsing of boring logs or the writing of files. The unit tests cover those.
PARTLY_REACHED = {"model": ["analyses/*.cpp", "readers/*_reader.cpp"], "io": ["units.cpp"]}
WITHOUT_SOURCES = {"include", "tests"}

# Comments, text, directives, and the statements that refuse bad input or warn: none of them computes a result.
TEXT = r'"(?:\\.|[^"\\])*"'
INERT = re.compile(
    rf'//.*|^#.*|{TEXT}|\b(?:require|throw|fail|warn|reserve|warnings\.\w+)\b(?:{TEXT}|[^;"])*;', re.M
)
BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
OPERAND = rf"(?:{BRACKETS}|[\w:]+)(?:(?:\.|->)\w+|\[[^\][]*\]|{BRACKETS})*"
MEASURES = "modulus|diameter|length|thickness|depth|pressure|force|area|vertical|width|stiffness|limit|value"


@dataclass(frozen=True)
class Fault:
    kind: str
    path: Path
    start: int
    end: int
    new: str

    def planted(self, text: str) -> str:
        return text[: self.start] + self.new + text[self.end :]

    def shown(self, text: str) -> str:
        """Its line, with [old → new] in place."""
        before, after = text[: self.start].rsplit("\n", 1)[-1].lstrip(), text[self.end :].split("\n", 1)[0]
        old = " ".join(text[self.start : self.end].split())
        line = text.count("\n", 0, self.start) + 1
        return f"{self.path}:{line}: {before[-50:]}[{old} → {self.new}]{after[:40]}"


def sign(code: str) -> Iterator[tuple[int, int, str]]:
    for found in re.finditer(r"(?<= )[+-](?==?\s)", code):
        yield *found.span(), "-" if found[0] == "+" else "+"


def constant(code: str) -> Iterator[tuple[int, int, str]]:
    """A tenth more, or for a whole number one more. Tolerances, written with an exponent, are left."""
    for found in re.finditer(r"(?<![\w.'\[])(?<!e-)(\d+\.\d+|[2-9]|[1-9]\d+)(?![\w.'\]>])", code):
        yield *found.span(), f"{1.1 * float(found[0]) or 0.1:.6f}" if "." in found[0] else str(int(found[0]) + 1)


def dropped_term(code: str) -> Iterator[tuple[int, int, str]]:
    for found in re.finditer(rf"(?=( [+-]\s+{OPERAND}(?: [*/]\s+{OPERAND})*))", code):
        yield *found.span(1), ""


def index(code: str) -> Iterator[tuple[int, int, str]]:
    """The neighbour of a fixed index, the first in place of a running one, or the other axis."""
    for found in re.finditer(r"(?<=[\w)\]]\[)(\d+|[a-z])(?=\])|(?<=\.)[xy]\b", code):
        other = {"x": "y", "y": "x"}[found[0]] if code[found.start() - 1] == "." else "0"
        yield *found.span(), str(abs(int(found[0]) - 1)) if found[0].isdigit() else other


def unit(code: str) -> Iterator[tuple[int, int, str]]:
    """A quantity is converted from tonnes-force once too often."""
    for found in re.finditer(rf"\.(?:(?:{MEASURES})\b(?:\(\))?|number{BRACKETS})(?![\w(.\[]| [-+*/]?= )", code):
        yield found.end(), found.end(), " * 9.80665"


KINDS = (sign, constant, dropped_term, index, unit)


def faults_in(solver: Path, folder: str) -> list[list[Fault]]:
    """A list for each kind."""
    patterns = PARTLY_REACHED.get(folder, ["**/*.cpp"])
    found: list[list[Fault]] = [[] for _ in KINDS]
    for path in sorted(path for pattern in patterns for path in (solver / folder).glob(pattern)):
        code = INERT.sub(lambda inert: "@" * len(inert[0]), path.read_text(encoding="utf-8"))
        for kind, own in zip(KINDS, found):
            name = kind.__name__.replace("_", " ")
            own.extend(Fault(name, path.relative_to(solver), *site) for site in kind(code))
    return found


def draw(solver: Path, seed: int) -> Iterator[Fault]:
    """A round has one fault of each kind in each folder. Within each pair, every site is as likely as another."""
    shuffler = random.Random(seed)
    folders = sorted(path.name for path in solver.iterdir() if path.is_dir() and path.name not in WITHOUT_SOURCES)
    pools = [faults_in(solver, folder) for folder in folders]
    for pool in itertools.chain(*pools):
        shuffler.shuffle(pool)
    while any(itertools.chain(*pools)):
        # In each lap the folders take turns and so do the kinds, which start one further on in the next.
        for lap, (place, kinds) in itertools.product(range(len(KINDS)), enumerate(pools)):
            if pool := kinds[(place + lap) % len(KINDS)]:
                yield pool.pop()
