"""What `settle` returns."""

import json
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from caltrack_duck.display.meter import Row
from caltrack_duck.display.text import aligned
from caltrack_duck.display.wording import money, words


@dataclass(frozen=True, repr=False)
class Settlement:
    """Print it for the text that the command line shows. Money is `Decimal`."""

    settlement_id: int | None  # None after a dry run
    through: date
    run_id: int
    contracts: list[Row]  # contract_id, earned, paid_before, held, carried, due, currency
    causes: list[Row]  # contract_id, cause (or the term of a line with no site), amount
    warnings: list[str]
    evidence: str | None = None  # the folder
    checksum: str | None = None  # of its manifest

    def to_dict(self) -> dict[str, Any]:
        """Return plain JSON values. Dates and money are text, so that no cent is lost."""
        return json.loads(json.dumps(asdict(self), default=str))

    def __repr__(self) -> str:
        carried = ["carried"] if any(row["carried"] for row in self.contracts) else []
        names = ["earned", "paid_before", "held", *carried, "due"]
        table = [["contract", *map(words, names), "", "of which"]]
        for row in self.contracts:
            causes = [each for each in self.causes if each["contract_id"] == row["contract_id"] and each["amount"]]
            parts = ", ".join(f"{words(each['cause'])} {money(each['amount'])}" for each in causes)
            table.append([row["contract_id"], *(money(row[name]) for name in names), row["currency"], parts])
        title = f"Settlement {self.settlement_id}" if self.settlement_id else "A dry run, which records nothing"
        lines = [f"{title}, through {self.through}, on run {self.run_id}"]
        lines += [f"  {line}" for line in aligned(table, range(1, len(names) + 1))]
        if self.evidence:
            lines.append(f"The evidence is in {self.evidence}, with the checksum {self.checksum}.")
        return "\n".join(lines)
