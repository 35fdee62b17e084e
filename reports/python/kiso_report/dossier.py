"""The approval dossier, as one HTML file and an A4 PDF."""
import json
from pathlib import Path

from weasyprint import HTML

from .front_page import front_page
from .markup import Html, join, tag
from .sections import Sections
from .words import Words


def main(folder: str, language: str, results: str, locales: str) -> None:
    place = Path(folder)
    dossier = json.loads(Path(results).read_text(encoding="utf-8"))
    say = Words(language, locales, dossier["labels"])
    body = front_page(dossier, say) + Sections(dossier, say).all(place)
    head = join(
        [
            Html('<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">'),
            Html('<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; img-src data:; '),
            Html("style-src 'unsafe-inline'\">"),
            tag("title", dossier["project"].get("name", say("Foundation design check"))),
            tag("style", Html(Path(__file__).with_name("dossier.css").read_text(encoding="utf-8"))),
        ]
    )
    page = f'<!DOCTYPE html>\n<html lang="{language}"><head>{head}</head><body>{body}</body></html>\n'
    (place / "index.html").write_text(page, encoding="utf-8")
    HTML(string=page).write_pdf(place / "report.pdf")
