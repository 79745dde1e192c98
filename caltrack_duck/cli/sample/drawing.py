"""`caltrack-duck sample draw` and `substitute`."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from caltrack_duck.cli.sample import common
from caltrack_duck.display.text import aligned, printable
from caltrack_duck.errors import CaltrackError

Into = Annotated[str | None, Option(metavar="TABLE", help="Store the sample in the database under this name.")]
Out = Annotated[Path | None, Option(metavar="FILE", help="Write the sample to a .csv, .parquet or .xlsx file.")]
Replace = Annotated[bool, Option("--replace", help="Overwrite an earlier sample of that name.")]


def draw(
    population: Annotated[str, Argument(help="A file or table with one row per unit.")],
    seed: Annotated[str, Option(help="A number or any text. The same seed gives the same sample.")],
    id: Annotated[str, Option("--id", metavar="COLUMN", help="The column that identifies a unit.")] = "site_id",
    db: common.Database = None,
    n: Annotated[
        list[str] | None, Option("--n", metavar="[STRATUM=]N", help="The sample's size. Repeat for each stratum.")
    ] = None,
    plan: common.PlanFile = None,
    design: Annotated[str | None, Option(help="systematic or poisson. Default: simple or stratified.")] = None,
    stratum: common.Stratum = None,
    size: common.Size = None,
    order_by: Annotated[str | None, Option(metavar="COLUMN", help="The order of a systematic draw.")] = None,
    alternates: Annotated[int, Option(help="Spare units to draw in each stratum.")] = 0,
    into: Into = None,
    out: Out = None,
    replace: Replace = False,
    as_json: common.Json = False,
) -> None:
    """Draw a sample, with its weights and alternates."""
    from caltrack_duck import sampling

    with common.showing(as_json) as show, common.database(db, writes=into is not None) as database:
        sample = sampling.draw(
            population, id=id, seed=seed, n=common.numbers("--n", n), plan=plan, design=design, stratum=stratum,
            size=size, order_by=order_by, alternates=alternates, db=database, into=into, out=out, replace=replace,
        )  # fmt: skip
        selected, drawn = int(sample.sample_selected[0]), sample.sample_design[0]
        spare = len(sample) - selected
        summary = f"Drew a {drawn} sample of {selected:,}, with {spare:,} alternate{'' if spare == 1 else 's'}."
        text = f"{summary}{_written(into, out)}" if into or out else f"{summary}\n\n{_listing(sample)}"
        rows = json.loads(sample.to_json(orient="records", date_format="iso", double_precision=15)) if as_json else []
        show(text, {"n": selected, "alternates": spare, "design": drawn, "seed": seed, "rows": rows})


def substitute(
    sample: Annotated[str, Argument(help="A file or table made by `sample draw`. A table is changed in place.")],
    id: Annotated[str, Argument(help="The unit that cannot be evaluated.")],
    reason: Annotated[str, Option(help="Why not. It is kept with the sample.")],
    db: common.Database = None,
    into: Into = None,
    out: Out = None,
    replace: Replace = False,
    as_json: common.Json = False,
) -> None:
    """Replace a unit with its stratum's next alternate."""
    from caltrack_duck import sampling

    if not (into or out) and (db is None or Path(sample).is_file()):
        raise CaltrackError(f"Say where the changed sample goes: --out FILE, or --out {sample} --replace.")
    with common.showing(as_json) as show, common.database(db, writes=bool(into or not out)) as database:
        rows = sampling.substitute(sample, id, reason, db=database, into=into, out=out, replace=replace)
        alternate = str(rows.sample_id[rows.sample_replaces == id].iloc[0])
        text = printable(f"Evaluate {alternate} in place of {id}.") + _written(into or (None if out else sample), out)
        show(text, {"replaced": id, "alternate": alternate, "reason": reason})


def _written(into: str | None, out: Path | None) -> str:
    homes = ([f"the table {into}"] if into else []) + ([str(out)] if out else [])
    return f" Wrote {' and '.join(homes)}."


def _listing(sample: Any) -> str:
    rows = [
        [printable(row.sample_id), printable(row.sample_stratum), row.sample_role, f"{row.sample_probability:.4g}"]
        for row in sample.filter(like="sample_").itertuples()
    ]
    lines = aligned([["id", "stratum", "role", "probability"], *rows], right={3})
    return "\n".join([*lines, "", "Add --out FILE or --into TABLE to keep it."])
