"""Gives a command whole groups of flags, such as one for every setting, under headings in its help."""

import inspect
import re
from collections.abc import Callable, Mapping
from copy import copy
from functools import wraps
from typing import Annotated, Any

from typer import Context, Exit, Option
from typer.core import TyperCommand

from caltrack_duck import settings
from caltrack_duck.settings.declaration import Setting

# Each flag's name, and its type annotated with its Option. None stands for a flag that was not given.
Flags = Mapping[str, Any]
Command = Callable[..., None]
_KINDS = {"str": "TEXT", "int": "N", "float": "NUMBER"}
# What --help shows of a command that also has --help-all.
_MOST_NEEDED = {
    *("folder", "db", "method", "reporting_days", "comparison", "group_by", "backtest", "confidence", "max_fsu"),
    *("same_settings", "config", "as_json", "screen", "help", "help_all"),
    *("saving", "precision", "participants", "participant_column", "out"),
}


def _show_everything(context: Context, is_asked: bool) -> None:
    if is_asked:
        context.meta["help_all"] = True
        print(context.get_help())
        raise Exit


HelpAllOption = Annotated[
    bool, Option("--help-all", is_eager=True, callback=_show_everything, help="Show every option, and exit.")
]


class GroupedHelp(TyperCommand):
    """Typer shows headings only through Rich, which is slow to import and takes help text for markup."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        headings: dict[str, list[Any]] = {}
        everything = self.get_params(ctx)
        is_brief = any(each.name == "help_all" for each in everything) and not ctx.meta.get("help_all")
        for parameter in sorted(everything, key=_place):
            if is_brief and parameter.name not in _MOST_NEEDED:
                continue
            panel = None if is_brief else getattr(parameter, "rich_help_panel", None)
            heading = panel or f"{parameter.param_type_name.title()}s"
            usage, meaning = parameter.get_help_record(ctx) or ("", "")
            usage = re.sub(r"<(?:list\[)?(\w+)[^>]*>", lambda kind: _KINDS.get(kind[1], kind[1].upper()), usage)
            headings.setdefault(heading, []).append((usage, meaning.replace("  [x>=1]", "")))
        for heading, records in headings.items():
            with formatter.section(heading):
                formatter.write_dl(records)


def _place(parameter: Any) -> tuple[bool, bool]:
    """Arguments come first, and then the options that have no heading of their own."""
    return parameter.param_type_name != "argument", bool(getattr(parameter, "rich_help_panel", None))


def with_flags(*groups: tuple[str, str, Flags]) -> Callable[[Command], Command]:
    """Each group is the parameter that takes its values as a dict, its heading, and its flags."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def call(**given: Any) -> None:
            gathered: dict[str, dict[str, Any]] = {parameter: {} for parameter, _, _ in groups}
            for parameter, _, flags in groups:
                gathered[parameter] |= {name: given.pop(name) for name in flags}
            command(**given, **gathered)

        taken = {parameter for parameter, _, _ in groups}
        own = [each for each in inspect.signature(command).parameters.values() if each.name not in taken]
        added = [_parameter(name, kind, heading) for _, heading, flags in groups for name, kind in flags.items()]
        call.__signature__ = inspect.Signature(own + added)  # type: ignore[attr-defined]
        call.__annotations__ = {each.name: each.annotation for each in own + added}
        return call

    return decorate


def of_settings() -> list[tuple[str, str, Flags]]:
    return [
        ("settings", group.title, {setting.name: _annotation(setting) for setting in group.settings})
        for group in settings.GROUPS
    ]


def _parameter(name: str, annotation: Any, heading: str) -> inspect.Parameter:
    option = copy(annotation.__metadata__[0])
    option.rich_help_panel = heading
    kind: Any = Annotated[annotation.__origin__, option]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)


def _annotation(setting: Setting) -> Any:
    each: Any = setting.check.kind
    kind: Any = list[each] if setting.check.is_list else each
    repeat = " Repeat for several." if setting.check.is_list else ""
    return Annotated[kind | None, Option(help=f"{setting.plain_meaning}.{repeat} Default: {setting.default_text}.")]
