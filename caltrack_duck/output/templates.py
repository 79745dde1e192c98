"""The HTML templates in assets/, which escape whatever they are given."""

from pathlib import Path

import jinja2

from caltrack_duck.display import wording
from caltrack_duck.output import figures

_ASSETS = Path(__file__).parent / "assets"


def template(name: str, **helpers: object) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_ASSETS),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.globals |= {"wording": wording, "counted": wording.counted, "figures": figures, **helpers}
    return environment.get_template(name)
