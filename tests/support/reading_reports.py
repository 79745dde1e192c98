"""Reads what a report, `explain` or a chart shows."""

import json
import math
import re
from html import unescape


def story(results, site_id):
    return " ".join(results.database.explain(site_id).split())


def written(database, tmp_path, **options):
    """Return a report's visible text, and the data behind its sites."""
    database.report(tmp_path / "report.html", **options)
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    found = re.search(r'id="data">(.*?)</script>', html)
    return visible(html), found and json.loads(found[1])


def visible(html):
    body = re.sub(r"<(script|style).*?</\1>", "", html, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<.*?>", " ", body, flags=re.DOTALL)).split())


def rows_with(chart, column):
    spec = chart.to_dict()
    return next(rows for rows in spec["datasets"].values() if rows and column in rows[0])


def calculated(text):
    """Work out a printed line of arithmetic as a reader would."""
    python = text.translate(str.maketrans({"×": "*", "−": "-", "√": "sqrt", ",": "", "²": "**2"}))
    return eval(python, {"sqrt": math.sqrt})


def our_words(statement):
    """Return any codes, settings and table names in a statement, and any jargon before its evidence."""
    opening = statement.partition("For the engineer")[0]
    jargon = r"(?i)baseline|reporting|counterfactual|interval|portfolio|pool|model|method|caltrack'|CV\(|±|mask"
    codes = r"\w+_\w+|--\w+|\(ok\)|`|\b(?:hdd|cdd|findings|reviews|table)\b|\w+-of-\w+"
    return re.findall(codes, statement) + re.findall(jargon, opening)
