"""How a feature adds its own parts to the report, to `explain` and to a site's statement."""

from caltrack_duck.display.blocks import Outcome, Section
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.output.results import Results


class Addition:
    """As it stands, it adds nothing. A feature overrides what it has something to say on.

    A run that did not use the feature, or a file of an earlier release, has none of its tables. They then have no rows
    in `Meter.tables` and `Results.table`, and `Results.has` is false.
    """

    # Result tables with a site_id, whose rows then come in `Meter.tables`. A row with no method belongs to every
    # method of its fuel, and one with no fuel to every meter of its site.
    tables: tuple[str, ...] = ()
    # A file in assets/sections/, which gets what `report` returns as `part`.
    template = "plain.html"
    # Where it stands in the report: after the "headline", after the "attrition", or after the "charts".
    after = "charts"

    def report(self, results: Results) -> Row | None:
        """Return what the template needs, or None for no section.

        plain.html takes a `title`, an optional `note`, Altair `charts`, and `blocks` of text, tables and bullets.
        In a table, each cell under the heading "Site" becomes a link.
        """
        return None

    def conclusions(self, results: Results) -> list[str]:
        """Return any sentences for the opening of the report."""
        return []

    def whole_sites(self, results: Results, site_ids: list[str]) -> dict[str, Outcome]:
        """Return what opens each site's story and statement, where there is anything. It is in a customer's words."""
        return {}

    def outcome(self, meter: Meter, interval: str) -> list[str]:
        """Return any sentences that follow a meter's savings, wherever it is shown. They name no other site."""
        return []

    def plainly(self, meter: Meter, interval: str) -> list[str]:
        """Return the same for a customer, who knows no code, table or word of ours, and is given one figure."""
        return self.outcome(meter, interval)

    def story(self, meter: Meter, interval: str) -> list[Section]:
        """Return the sections that end a meter's working, in `explain` and in the report."""
        return []

    def statement(self, meter: Meter, interval: str) -> list[Section]:
        """Return a few lines of the statement's evidence. They name no code, table or other site."""
        return []
