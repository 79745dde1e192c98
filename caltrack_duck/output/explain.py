"""One site's story, laid out for a terminal."""

from caltrack_duck.display.blocks import Block, Bullets, Formula, Table
from caltrack_duck.display.text import aligned, printable, wrapped
from caltrack_duck.output import sites, story
from caltrack_duck.output.results import Results


class Explanation(str):
    """Text that shows as itself in a notebook."""

    def __repr__(self) -> str:
        return str(self)


def explain(results: Results, site_id: str) -> Explanation:
    (site,) = sites.read(results, [site_id])
    lines = [f"Site {site.site_id}", *_lines([story.station(site), *story.findings(site.findings)])]
    for outcome in site.outcomes:
        lines += ["", outcome.title, "=" * len(outcome.title), *wrapped(outcome.text)]
    for meter in site.meters:
        title = story.title(meter)
        lines += ["", title, "=" * len(title), *wrapped(story.outcome(meter, results.interval))]
        for section in story.sections(meter, results.interval):
            lines += ["", section.title, *_lines(section.blocks)]
    return Explanation("\n".join(map(printable, lines)))


def _lines(blocks: list[Block]) -> list[str]:
    return [f"  {line}" for block in blocks for line in _laid_out(block)]


def _laid_out(block: Block) -> list[str]:
    match block:
        case Table(header, rows, right):
            return aligned([header, *rows], right)
        case Formula(lines):
            return [f"  {lines[0]}", *(" " * (lines[0].index("=") + 2) + line for line in lines[1:])]
        case Bullets(items):
            return [line for item in items for line in wrapped(f"- {item}", hang="  ")]
        case _:
            return wrapped(block)
