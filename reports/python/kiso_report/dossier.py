"""The approval dossier, as one HTML file and an A4 PDF."""
import json
from pathlib import Path

from . import pictures
from .appendix import appendix
from .front_page import front_page
from .markup import Html, for_paper, for_screen, join, tag
from .report import report
from .words import Words

MOST_CROWDED = 3  # dossier.css has a size of type for each step


def numbered(parts: dict[str, list[Html]], marks: str, say: Words) -> list[tuple[str, str, list[Html]]]:
    """The anchor, the title and the content of each part that has any."""
    filled = [(title, content) for title, content in parts.items() if content]
    return [(f"section-{mark}", f"{mark}  {say(title)}", content) for mark, (title, content) in zip(marks, filled)]


def main(folder: str, language: str, results: str, locales: str) -> None:
    place = Path(folder)
    dossier = json.loads(Path(results).read_text(encoding="utf-8"))
    say = Words(language, locales, dossier["labels"])
    parts = numbered(report(dossier, say), "123456789", say)
    parts += numbered(appendix(dossier, say, place), "ABCDEFGH", say)
    links = (tag("li", Html(f'<a href="#{anchor}">{join([title])}</a>')) for anchor, title, _ in parts)
    body = join(
        [
            tag("nav", tag("h2", say("Contents")), tag("ul", *links)),
            *(
                tag("section", Html(f'<h2 id="{anchor}">{join([title])}</h2>'), *own)
                for anchor, title, own in parts
            ),
        ]
    )
    head = join(
        [
            Html('<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">'),
            Html('<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; img-src data:; '),
            Html("style-src 'unsafe-inline'\">"),
            tag("title", dossier["project"].get("name", say("Foundation design check"))),
            tag("style", Html(Path(__file__).with_name("dossier.css").read_text(encoding="utf-8"))),
        ]
    )

    def page_of(content: str) -> str:
        return f'<!DOCTYPE html>\n<html lang="{language}"><head>{head}</head><body>{content}</body></html>\n'

    # While the pictures are drawn, the typesetter loads, and the first page shrinks until it fits.
    with pictures.being_drawn() as filled:
        from weasyprint import HTML
        from weasyprint.text.fonts import FontConfiguration

        fonts = FontConfiguration()
        for crowded in range(MOST_CROWDED + 1):
            front = front_page(dossier, say, crowded)
            if (
                crowded == MOST_CROWDED
                or len(HTML(string=for_paper(page_of(front))).render(font_config=fonts).pages) == 1
            ):
                break
        page = page_of(front + filled(body))
    (place / "index.html").write_text(for_screen(page), encoding="utf-8")
    HTML(string=for_paper(page)).write_pdf(place / "report.pdf", font_config=fonts)
