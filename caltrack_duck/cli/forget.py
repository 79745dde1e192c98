"""`caltrack-duck forget`."""

from typing import Annotated

from typer import Argument

from caltrack_duck.cli.common import DatabaseOption, ModelsOption, WaitOption, reporting_progress, say, warn, writing


def forget(
    site: Annotated[str, Argument(help="The site's id.")],
    db: DatabaseOption,
    models: ModelsOption = None,
    wait: WaitOption = 0,
) -> None:
    """Erase a site for good, and make the results anew without it. It says what it cannot reach."""
    with writing(db, wait=wait) as database, reporting_progress() as progress:
        summary = database.forget(site, models=models, progress=progress)
    for message in summary.warnings:
        warn(message)
    say(summary)
