"""The dossier's language. Its own phrases come from the gettext catalogue, and the program translates the rest."""
import gettext
import itertools
import re
from typing import Any


def N_(phrase: str) -> str:
    """Marks a phrase for the catalogue, where it is translated later."""
    return phrase


class Words:
    def __init__(self, language: str, translations: dict[str, str], locales: str, labels: dict[str, str]) -> None:
        """`translations` are of the texts in the dossier's results, and `labels` replace the names of results."""
        self.japanese = language == "ja"
        self.catalogue = gettext.translation("kiso", locales, [language], fallback=not self.japanese)
        self.translations, self.labels = translations, labels

    def __call__(self, phrase: str, *values: object) -> str:
        if not values:
            return (phrase and self.translations.get(phrase)) or (phrase and self.catalogue.gettext(phrase))
        count = itertools.count()
        return self.catalogue.gettext(re.sub("{}", lambda _: f"{{{next(count)}}}", phrase)).format(*values)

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
        words = limit["id"].replace("_", " ")
        return self.name(limit["id"]) if limit["name"] == limit["quantity"] else self(words)

    def label(self, text: str) -> str:
        """Of an axis, such as "depth (m)"."""
        name, bracket, unit = text.partition(" (")
        return self.name(name, "axis") + bracket + unit
