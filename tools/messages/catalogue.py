#!/usr/bin/python3
"""Lists the messages that the Japanese catalogue lacks or no longer needs. With --update, rewrites it to suit."""
import argparse
import ast
import csv
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

import polib
from cpp_strings import numbered, parse, patterns

ROOT = Path(__file__).resolve().parents[2]
CATALOGUE = ROOT / "reports/locale/ja.po"
SOURCES = ("solver/**/*.[ch]pp", "validation/**/*.[ch]pp", "tools/cli/*.cpp", "reports/*.cpp")
# The validation report, the manual's tables and files for programs are in English only.
ENGLISH_ONLY = re.compile(r"/tests/|reports/(html_|gnuplot|glossary|machine_forms|markup)|fem_files")
# These hold words that are looked for in users' files, and are never shown.
VOCABULARIES = re.compile(r"soil_names|blow_counts")
SOUGHT = re.compile(
    r'\b(denials|depths|levels|rises)\{"[^}]*\}|"(Relationship|Type|Target|date:[^"]*|layers\.)"'
    r'|\b(find|says)\([\w +]*"[^"]*"\)|"not dry"'
)
RESULT = re.compile(r'\b(?:demand|resistance|neutral|settlement|slope|utilisation|diagnostic|words)\(\s*"([\w.]+)"')
KEYS = re.compile(r'\{"(\w+)"(?:,\s*\{|\})')
PROSE = re.compile(r"\b[A-Za-z]{2,}\b[ ,.:;] ?[({\w]|[ }] ?[a-z]{2,}\b|^[A-Z][a-z]{3,}$")
TYPED_AS_IS = re.compile(r"^[\w.*\[\]=/-]+$|\(m\),|^cd |^%|^# ")


def sentences(pattern: str) -> Iterator[str]:
    """Lines and columns are translated one by one. A space at either end is where something else is joined on."""
    for part in re.split(r"\n| {2,}", pattern):
        order: dict[str, str] = {}
        part = re.sub(
            r"\{\d+\}", lambda m: order.setdefault(m[0], "{%d}" % len(order)), part.strip().lstrip(",;:. ")
        )
        is_word = re.fullmatch("[A-Z][a-z]{3,}", part)
        if PROSE.search(part) and (is_word or not TYPED_AS_IS.search(part)):
            yield part


def from_cpp() -> Iterator[str]:
    for path in sorted(path for glob in SOURCES for path in ROOT.glob(glob) if not ENGLISH_ONLY.search(str(path))):
        source = "" if VOCABULARIES.search(path.name) else SOUGHT.sub("", path.read_text(encoding="utf-8"))
        yield from (sentence for pattern in patterns(parse(source)) for sentence in sentences(pattern))
        names = RESULT.findall(source) + (KEYS.findall(source) if "Columns" in source else [])
        yield from (word.replace("_", " ") for name in names for word in name.split(".") if len(word) > 2)


def from_python() -> Iterator[str]:
    for path in sorted(ROOT.glob("reports/python/kiso_report/*.py")):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and re.search(r"\b(say|N_)$", ast.unparse(call.func)) and call.args:
                if isinstance(call.args[0], ast.Constant):
                    yield numbered(call.args[0].value)


def from_cases() -> Iterator[str]:
    for path in sorted(ROOT.glob("reference_cases/**/case.toml")):
        case, rows = tomllib.loads(path.read_text(encoding="utf-8")), path.with_name("expected.csv").read_text(
            "utf-8"
        )
        yield from (case[key] for key in ("title", "building") if key in case)
        if "deviation" in rows.partition("\n")[0]:
            used = {row["deviation"] for row in csv.DictReader(rows.splitlines())}
            yield from (text for name, text in case.get("notes", {}).items() if name in used)
    for line in (ROOT / "reference_cases/accuracy.toml").read_text(encoding="utf-8").splitlines():
        if line.startswith("source"):
            yield tomllib.loads(line)["source"]


def messages() -> list[str]:
    return list(dict.fromkeys([*from_python(), *from_cpp(), *from_cases()]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true")
    catalogue, wanted = polib.pofile(str(CATALOGUE), wrapwidth=0), messages()
    known = {entry.msgid: entry for entry in catalogue if not entry.msgctxt}
    # A word that only data gives, such as a verdict, is marked by a comment and stays.
    stale = [entry for entry in known.values() if entry.msgid not in wanted and entry.tcomment != "word"]
    missing = [message for message in wanted if message not in known or not known[message].msgstr]
    if parser.parse_args().update:
        for entry in stale:
            catalogue.remove(entry)
        catalogue.extend(polib.POEntry(msgid=message) for message in missing if message not in known)
        catalogue.save()
    for state, texts in (("missing", missing), ("unused", [entry.msgid for entry in stale])):
        for text in texts:
            print(f"{state}: {text}")
    return int(bool(missing or stale))


if __name__ == "__main__":
    sys.exit(main())
