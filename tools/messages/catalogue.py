#!/usr/bin/python3
"""Lists the messages that the Japanese catalogue lacks or no longer needs. With --update, rewrites it to suit."""
import argparse
import csv
import re
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parents[2]
CATALOGUE = ROOT / "reports/locale/ja.po"
CPP = ("solver/**/*.[ch]pp", "validation/**/*.[ch]pp", "tools/cli/*.[ch]pp", "reports/*.cpp", "python/*.cpp")
PYTHON = ("reports/python/kiso_report/*.py",)
PAGES_OF_KEYS = ("models", "codes", "limit-states")
FILE_ENDINGS = (".toml", ".xlsx", ".dxf", ".csv", ".json")
# The functions of glossary.hpp, whose first argument names a result.
RESULT_KINDS = ("demand", "resistance", "neutral", "settlement", "slope", "utilisation", "diagnostic", "words")
COLUMN = re.compile(r'\{"(\w+)"(?:,\s*\{|\})')
FIELD = re.compile(r"\{\{|\}\}|\{(\d*)(?::[^{}]*)?\}")
# A formula, or a figure with its unit, has none.
WORD = re.compile(r"\b(?!(?:tan|min|max|log|mm|cu|qu|qp|pc|dz|sc|ic|sq|iq)\b)[a-z]{2,}\b|\b[A-Z][a-z]{2,}")


def sources(globs: tuple[str, ...]) -> list[Path]:
    return sorted(path for glob in globs for path in ROOT.glob(glob) if "tests" not in path.relative_to(ROOT).parts)


def extracted(globs: tuple[str, ...], language: str, *keywords: str) -> list[str]:
    """The literals that xgettext finds in calls of these functions."""
    options = ["--output=-", "--from-code=UTF-8", "--no-location", f"--language={language}", "--keyword"]
    command = ["xgettext", *options, *(f"--keyword={word}" for word in keywords), *map(str, sources(globs))]
    return [entry.msgid for entry in polib.pofile(subprocess.check_output(command, encoding="utf-8"))]


def patterns() -> list[str]:
    return extracted(PYTHON, "Python", "say", "N_") + extracted(CPP, "C++", "say", "require:2")


def names() -> Iterator[str]:
    """Of results and of tables' columns, which a dossier shows as words."""
    keys = extracted(("solver/model/analyses/*.cpp",), "C++", *RESULT_KINDS)
    for text in (path.read_text(encoding="utf-8") for path in sources(CPP)):
        keys += COLUMN.findall(text) if "Columns" in text else []
    words = (word for key in keys for word in key.split("."))
    yield from (word.replace("_", " ") for word in words if len(word) > 2 and "*" not in word)


def model_keys() -> Iterator[str]:
    """The keys and the choices in the manual's tables, which a dossier also shows as words."""
    pages = [*ROOT.glob("docs/analyses/*.md"), *(ROOT / f"docs/{name}.md" for name in PAGES_OF_KEYS)]
    for page in sorted(pages):
        text = page.read_text(encoding="utf-8").partition("\n## Results\n")[0]
        for cell in re.findall(r"^\| (`.*) \|$", text, re.M):
            codes = (code for code in re.findall("`([^`]*)`", cell) if not code.endswith(FILE_ENDINGS))
            keys = (key for code in codes for key in code.strip("[]").split("."))
            yield from (key.replace("_", " ") for key in keys if re.fullmatch(r"[a-z_]{3,}", key))


def from_cases() -> Iterator[str]:
    for path in sorted(ROOT.glob("reference_cases/**/case.toml")):
        case, table = tomllib.loads(path.read_text(encoding="utf-8")), path.with_name("expected.csv")
        if "data" in case:
            continue  # no dossier runs it
        rows = table.read_text("utf-8")
        yield from (case[key] for key in ("title", "building") if key in case)
        if "deviation" in rows.partition("\n")[0]:
            used = {row["deviation"] for row in csv.DictReader(rows.splitlines())}
            yield from (text for name, text in case.get("notes", {}).items() if name in used)
    for line in (ROOT / "reference_cases/accuracy.toml").read_text(encoding="utf-8").splitlines():
        if line.startswith("source"):
            yield tomllib.loads(line)["source"]


def fields(pattern: str) -> set[int]:
    """The parts that it takes."""
    found = [match[1] for match in FIELD.finditer(pattern) if match[1] is not None]
    return {int(index) if index else place for place, index in enumerate(found)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true")
    catalogue, made = polib.pofile(str(CATALOGUE), wrapwidth=0), patterns()
    used = dict.fromkeys([*made, *names(), *model_keys(), *from_cases()])
    known = {entry.msgid: entry for entry in catalogue if not entry.msgctxt}
    # A word that only data gives, such as a verdict, is marked by a comment and stays.
    stale = [entry for entry in known.values() if entry.msgid not in used and entry.tcomment != "word"]
    wanted = [message for message in used if WORD.search(FIELD.sub("", message))]
    missing = [message for message in wanted if message not in known or not known[message].msgstr]
    translated = [known[pattern] for pattern in made if pattern in known and known[pattern].msgstr]
    unlike = [entry.msgid for entry in translated if fields(entry.msgid) != fields(entry.msgstr)]
    if parser.parse_args().update:
        for entry in stale:
            catalogue.remove(entry)
        catalogue.extend(polib.POEntry(msgid=message) for message in missing if message not in known)
        catalogue.save()
    for state, texts in (("missing", missing), ("unused", [e.msgid for e in stale]), ("other parts", unlike)):
        for text in texts:
            print(f"{state}: {text}")
    return int(bool(missing or stale or unlike))


if __name__ == "__main__":
    sys.exit(main())
