"""Typeset equations."""
import base64
import html
import io

from matplotlib import mathtext, rc_context
from matplotlib.font_manager import FontProperties

from .markup import Html


def equation(tex: str, plain: str) -> Html:
    """A picture of outlines, which needs no font. The plain text stands in for it."""
    data = io.BytesIO()
    with rc_context({"text.parse_math": True, "svg.hashsalt": "kiso"}):
        mathtext.math_to_image(f"${tex}$", data, FontProperties(size=10.5, math_fontfamily="stix"), format="svg")
    address = "data:image/svg+xml;base64," + base64.b64encode(data.getvalue()).decode()
    return Html(f'<p class="equation"><img alt="{html.escape(plain)}" src="{address}"></p>')
