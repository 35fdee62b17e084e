"""Prints docs/errata.md from reference_cases/errata.toml."""
import textwrap
import tomllib
from pathlib import Path

CASES = Path(__file__).resolve().parents[2] / "reference_cases"


def page() -> str:
    errata = tomllib.loads((CASES / "errata.toml").read_text(encoding="utf-8"))["errata"]
    text = "# Errata\n\nWhat is wrong in the sources, as far as the transcribed copies show.\n"
    text += (
        "`tools/references/errata_page.py` makes this page from [errata.toml](../reference_cases/errata.toml).\n"
    )
    for source, citation in tomllib.loads((CASES / "sources.toml").read_text(encoding="utf-8"))["sources"].items():
        own = [erratum for erratum in errata if erratum["source"] == source]
        text += f"\n## {citation}\n" if own else ""
        for erratum in own:
            text += f"\n### {erratum['where']}\n\n"
            for key in ("printed", "right", "proof"):
                text += textwrap.fill(f"- **{key.title()}:** {erratum[key]}", 120, subsequent_indent="  ") + "\n"
    return text


if __name__ == "__main__":
    print(page(), end="")
