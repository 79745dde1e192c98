"""Colours that stay distinct under colour blindness: Okabe and Ito's, with a teal and a brown of other lightnesses."""

from itertools import cycle
from typing import Any

from caltrack_duck.dbt_package import registry

BLUE, ORANGE, VERMILION = "#0072B2", "#E69F00", "#D55E00"
TEAL, BROWN = "#44AA99", "#662506"
INK, GREY = "#1B1F24", "#6A737D"
PURPLE, SKY = "#CC79A7", "#56B4E9"

# Each method's colour follows from its place in the registry.
METHODS = dict(zip(registry.methods(), cycle([BLUE, ORANGE, TEAL, BROWN, PURPLE, SKY, GREY])))


def _style(label: int, title: int) -> dict[str, Any]:
    axis = {"labelFontSize": label, "titleFontSize": label + 1, "titleFontWeight": 400, "titleColor": "#444c56"}
    return {
        "font": "system-ui, sans-serif",
        "background": None,
        "view": {"stroke": None},
        "title": {"anchor": "start", "fontSize": title, "fontWeight": 600, "color": INK},
        "axis": axis | {"gridColor": "#e8ebee"},
        "axisY": {"tickCount": 5, "domain": False, "ticks": False, "labelPadding": 6},
        "legend": {"labelFontSize": label + 1, "layout": {"top": {"direction": "horizontal"}}},
        "text": {"fontSize": label},
    }


# Vega-Lite's configuration, for the report and for the statement's smaller charts.
SCREEN_STYLE, PRINT_STYLE = _style(11, 14), _style(8, 10)
# A phone has no room for legends side by side.
PHONE_STYLE = _style(11, 12) | {"legend": {"columns": 2, "layout": {"top": {"direction": "vertical"}}}}
