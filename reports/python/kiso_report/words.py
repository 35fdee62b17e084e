"""The dossier's own phrases, from the gettext catalogue. Its messages come translated."""
import gettext
import re
from typing import Any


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

    def limit(self, limit: dict[str, Any]) -> str:
        """A usual limit, such as pile_force, may share its name with a result that means something else."""
        name: str = limit["name"]
        words = self.name(name) if name == limit["quantity"] else self(name.replace("_", " "))
        return f"{words} ({limit['case']})" if limit["case"] else words

    def label(self, text: str) -> str:
        """Of an axis, such as "depth (m)"."""
        name, bracket, unit = text.partition(" (")
        return self.name(name, "axis") + bracket + unit
