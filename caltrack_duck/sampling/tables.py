"""A user's table: finds its columns, reads them as text or numbers, and checks them where they lie."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.quoting import identifier, literal
from caltrack_duck.readers.cells.labels import MISSING
from caltrack_duck.readers.context import listed
from caltrack_duck.sampling import checks, spellings
from caltrack_duck.sampling.queries import Sql, render
from caltrack_duck.sampling.scratch import Scratch

Row = dict[str, Any]

_MISSING = Sql(f"({', '.join(map(literal, sorted(MISSING)))})")


@dataclass(frozen=True)
class Rule:
    """What no row may be, and what to tell the user about the first that is."""

    column: str
    is_broken: str
    remedy: str


class Table:
    def __init__(
        self,
        scratch: Scratch,
        label: str,
        name: Sql,
        headings: Sequence[str] = (),
        lines: Sequence[int] = (),
        separator: str | None = None,
    ) -> None:
        """`headings` are the last columns' names as the user wrote them: DuckDB cannot keep both n and N."""
        self.connection, self.view, self.small_table = scratch.connection, scratch.view, scratch.small_table
        self.label, self.name = label, name
        self._scratch, self._lines, self._separator = scratch, lines, separator
        relation = self.connection.sql(f"from {name}")
        self._types = dict(zip(relation.columns, map(str, relation.types), strict=True))
        written = dict(zip(reversed(relation.columns), reversed(headings), strict=False))
        self._headings = {column: written.get(column, column) for column in self._types}
        self._read_as_numbers: set[str] = set()

    def find(self, name: str) -> str | None:
        """Return the column with this heading, in any letter case or spacing unless that tells two apart."""
        alike = [column for column, heading in self._headings.items() if spellings.key(heading) == spellings.key(name)]
        found = [column for column in alike if self._headings[column] == name] or alike
        if len(found) > 1:
            raise CaltrackError(f"{self.label} has {len(found)} columns called {name}. Rename all but one.")
        return next(iter(found), None)

    def require(self, name: str) -> str:
        if (column := self.find(name)) is None:
            headings = list(self._headings.values())
            hint = suggest(name, headings) or f" It has {listed(headings)}."
            raise CaltrackError(f"{self.label} has no column {name}.{hint}")
        return column

    def text(self, name: str | None, default: str | None = None) -> str | None:
        """Return SQL for the column as text. An id reads the same from a CSV, an integer and a whole float."""
        return default if name is None else self._text(self.require(name))

    def number(self, name: str | None, default: float | None = None) -> Sql | float | None:
        """Return SQL for the column as a finite number or null. Yes is 1 and no is 0."""
        if name is None:
            return default
        column = self.require(name)
        if self._types[column] == "VARCHAR" and column not in self._read_as_numbers:
            self._respell(column, self._spellings(column))
        value = f"try_cast({identifier(column)} as double)"
        return Sql(f"(case when isfinite({value}) then {value} end)")

    def given(self, name: str, remedy: str = "Fill it in.") -> Rule:
        return Rule(name, f"{self.text(name)} is null", remedy)

    def numeric(self, name: str, if_missing: str | None = "Fill it in.") -> list[Rule]:
        """Return the rules for a column of numbers. With no remedy for a missing one, that is allowed."""
        is_absent, is_blank = f"{self.number(name)} is null", f"coalesce(lower({self.text(name)}), '') in {_MISSING}"
        rules = [Rule(name, f"case when {is_absent} then not {is_blank} end", "Write a number such as 1234.5.")]
        return rules if if_missing is None else [*rules, Rule(name, is_absent, if_missing)]

    def check(self, rules: Sequence[Rule], where: str = "true") -> None:
        conditions = [Sql(f"({where}) and ({rule.is_broken})") for rule in rules]
        (counts,) = self.rows("broken_counts", conditions=conditions)
        if not counts["row_count"]:
            raise CaltrackError(f"{self.label} has no rows.")
        for rule, condition, broken in zip(rules, conditions, counts["broken"], strict=True):
            if broken:
                (first,) = self.rows("first_broken", condition=condition, value=self.text(rule.column))
                row = first["data_row"]
                place = f"line {self._lines[row - 1]:,}" if self._lines else f"data row {row:,}"
                others = f" (and {broken - 1:,} more)" if broken > 1 else ""
                found = "is missing" if first["found"] is None else f"is {first['found'][:100]!r}"
                raise CaltrackError(f"{self.label}, {place}{others}: {rule.column} {found}. {rule.remedy}")

    def respell_amounts(self, but: Sequence[str | None]) -> None:
        """Rows that are copied out of a file with semicolons lose that sign of what 1.234 means, so settle it now."""
        if self._separator != ";":
            return
        kept = self._read_as_numbers | {self.require(name) for name in but if name}
        for column in (column for column in self._types if column not in kept):
            if spellings.are_marked_numbers(cells := self._spellings(column)):
                try:
                    self._respell(column, cells)
                except CaltrackError as error:
                    checks.warn(f"{error} It is copied as it is.")

    def narrowed(self, condition: Sql, label: str) -> "Table":
        return self.replaced(self.view(Sql(f"from {self.name} where {condition}")), label)

    def replaced(self, name: Sql, label: str) -> "Table":
        return Table(self._scratch, label, name)

    def query(self, template: str, /, **values: Any) -> Sql:
        return render(template, source=self.name, **values)

    def rows(self, template: str, /, **values: Any) -> list[Row]:
        result = self.connection.execute(self.query(template, **values))
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def _text(self, column: str) -> Sql:
        text = f"cast({identifier(column)} as varchar)"
        if self._types[column] in ("DOUBLE", "FLOAT"):
            return Sql(f"nullif(regexp_replace({text}, '\\.0$', ''), 'nan')")
        return Sql(f"nullif(trim({text}), '')" if self._types[column] == "VARCHAR" else text)

    def _spellings(self, column: str) -> list[str]:
        plain = spellings.plain_pattern(self._separator)
        rows = self.rows("number_spellings", text=self._text(column), plain=plain, missing=_MISSING)
        return [row["cell"] for row in rows]

    def _respell(self, column: str, cells: list[str]) -> None:
        try:
            plain = spellings.plain(cells, self._separator) if cells else {}
        except CaltrackError as error:
            raise CaltrackError(f"{self.label}, column {self._headings[column]}: {error}") from None
        self._read_as_numbers.add(column)
        if plain:
            table = self.small_table({"cell": list(plain), "plain": list(plain.values())})
            query = self.query("respelt", column=Sql(identifier(column)), text=self._text(column), spellings=table)
            self.name = self.view(query, "table")
