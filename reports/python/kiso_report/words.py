"""The dossier's own phrases, from the gettext catalogue. Its messages come translated."""
import functools
import gettext
import re
from typing import Any, Iterable


def N_(phrase: str) -> str:
    """Marks a phrase for the catalogue, where it is translated later."""
    return phrase


class Words:
    def __init__(self, language: str, locales: str, labels: dict[str, str]) -> None:
        """`labels` replace the names of results."""
        self.japanese = language == "ja"
        self.catalogue = gettext.translation("kiso", locales, [language], fallback=not self.japanese)
        self.labels = labels

    def __call__(self, phrase: str, *values: object) -> str:
        """For the program's words alone, and never for the user's."""
        pattern = phrase and self.catalogue.gettext(phrase)
        return pattern.format(*values) if values else pattern

    def name(self, key: str, table: str = "") -> str:
        """Of a result or an input, such as max_settlement."""
        words = self.labels.get(f"{table}.{key}" if table else key) or key.replace("_", " ")
        if not self.japanese:
            return words
        whole = self.catalogue.gettext(words)
        if whole != words:
            return whole
        # A family of columns has a number in its names, and a table within a table has two.
        parts = re.split(r"( \d+ | / |\[\d+\]\.?|\.)", words)
        return "".join(self.catalogue.gettext(part) if part else "" for part in parts)

    def key(self, key: str) -> str:
        """A key of the model, in words."""
        return " › ".join(
            self.name(part) for part in re.sub(r"\[(\d+)\]", lambda row: f".{int(row[1]) + 1}", key).split(".")
        )

    def sentence(self, key: str) -> str:
        """A name at the start of a heading."""
        words = self.name(key)
        return words[:1].upper() + words[1:]

    def listed(self, items: Iterable[str]) -> str:
        return ("、" if self.japanese else ", ").join(items)

    def recognised(self, text: str) -> str:
        """Of the program's own words that have been through a file, such as the notes of `kiso import`."""
        whole = self(text)
        if not self.japanese or whole != text or " " not in text:
            return whole
        for english, japanese in self.patterns:
            pieces = re.split(r"\{[^{}]*\}", english)
            if all(piece in text for piece in pieces) and (
                found := re.fullmatch("(.+?)".join(map(re.escape, pieces)), text)
            ):
                return re.sub(r"(\{\d*):[^{}]*\}", r"\1}", japanese).format(*map(self.recognised, found.groups()))
        return text

    @functools.cached_property
    def patterns(self) -> list[tuple[str, str]]:
        """Those whose parts come in their order, with the wordiest first."""
        known: dict[str, str] = getattr(self.catalogue, "_catalog", {})
        plain = [
            key
            for key in known
            if "{" in key and not re.search(r"\{[{\d]", key) and re.search("[a-z]{3}|^{}: {}$", key)
        ]
        return [(key, known[key]) for key in sorted(plain, key=len, reverse=True)]

    def limit(self, limit: dict[str, Any]) -> str:
        """A usual limit, such as pile_force, may share its name with a result that means something else."""
        name: str = limit["name"]
        words = self.name(name) if name == limit["quantity"] else self(name.replace("_", " "))
        return f"{words} ({limit['case']})" if limit["case"] else words

    def label(self, text: str) -> str:
        """Of an axis, such as "depth (m)"."""
        name, bracket, unit = text.partition(" (")
        return self.name(name, "axis") + bracket + unit
