"""Figures and equations. A page first holds a mark for each, and all are then drawn side by side."""
import base64
import contextlib
import html
import io
import multiprocessing
import os
import re
from concurrent.futures import ProcessPoolExecutor
from typing import Any, Callable, Iterator

from .markup import Html

MOST_PROCESSES = 4
JOBS: list[Callable[[], str]] = []


def later(job: Callable[[], str]) -> Html:
    JOBS.append(job)
    return Html(f"<!--picture {len(JOBS) - 1}-->")


def run(index: int) -> str:
    return JOBS[index]()


@contextlib.contextmanager
def being_drawn() -> Iterator[Callable[[str], str]]:
    """Gives the function that waits for them, and puts them into a page."""
    processes = min(len(os.sched_getaffinity(0)), MOST_PROCESSES)
    with ProcessPoolExecutor(processes, multiprocessing.get_context("fork")) as pool:
        drawn = [pool.submit(run, index) for index in range(len(JOBS))]
        yield lambda page: re.sub(r"<!--picture (\d+)-->", lambda mark: drawn[int(mark[1])].result(), page)


def embedded(data: bytes, kind: str, title: str) -> Html:
    return Html(
        f'<img alt="{html.escape(title)}" src="data:image/{kind};base64,{base64.b64encode(data).decode()}">'
    )


def image(title: str, draw: Callable[..., Any], *arguments: Any) -> Html:
    """Of the figure that `draw` returns, if it returns one."""

    def job() -> str:
        figure, data = draw(*arguments), io.BytesIO()
        if figure is None:
            return ""
        figure.set_dpi(160)
        figure.canvas.print_png(data, pil_kwargs={"compress_level": 3})
        return embedded(data.getvalue(), "png", title)

    return later(job)


def equation(tex: str, plain: str) -> Html:
    """A picture of outlines, which needs no font. The plain text stands in for it."""

    def job() -> str:
        from matplotlib import mathtext, rc_context
        from matplotlib.font_manager import FontProperties

        data = io.BytesIO()
        with rc_context({"text.parse_math": True, "svg.hashsalt": "kiso"}):
            mathtext.math_to_image(
                f"${tex}$", data, FontProperties(size=10.5, math_fontfamily="stix"), format="svg"
            )
        return f'<p class="equation">{embedded(data.getvalue(), "svg+xml", plain)}</p>'

    return later(job)
