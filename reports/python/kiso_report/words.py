"""The dossier's language. English phrases are their own keys; japanese.tsv pairs each with its translation."""
from pathlib import Path

from .methods import Step


class Words:
    def __init__(self, language: str) -> None:
        self.japanese = language == "ja"
        lines = Path(__file__).with_name("japanese.tsv").read_text(encoding="utf-8").splitlines()
        self.phrases = dict(line.split("\t") for line in lines) if self.japanese else {}

    def __call__(self, phrase: str, *values: object) -> str:
        text = self.phrases.get(phrase, phrase)
        return text.format(*values) if values else text

    def name(self, key: str) -> str:
        """Of a result or an input, such as max_settlement."""
        words = key.replace("_", " ")
        for prefix, japanese in (("max ", "最大"), ("min ", "最小")):
            if self.japanese and words.startswith(prefix):
                return japanese + self(words.removeprefix(prefix))
        return self(words)

    def label(self, text: str) -> str:
        """Of an axis, such as "depth (m)"."""
        name, bracket, unit = text.partition(" (")
        return self.name(name) + bracket + unit

    def either(self, step: Step) -> str:
        return step.ja if self.japanese else step.en
