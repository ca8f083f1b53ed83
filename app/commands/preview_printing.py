"""How a tape is read, in a terminal."""

import shlex
from collections.abc import Iterator

from app.commands.printing import plain_console, print_table, print_warnings
from app.portfolios.preview_replies import Preview, PreviewInsured, PreviewPolicy, PreviewTotals

_POLICIES_SHOWN, _LEFT_OUT_SHOWN, _COLUMNS_SHOWN = 10, 20, 60


def print_preview(shown: Preview) -> None:
    console = plain_console()
    headings = ["column", "heading", "read as", "unit", "first cell"]
    print_table(console, headings, _columns(shown), labels=len(headings))
    if shown["totals"]:
        headings = ["row", "policy", "death benefit", "first year's premium", "insured"]
        policies = map(_policy, shown["policies"][:_POLICIES_SHOWN])
        print_table(console, headings, policies, labels=len(headings))
        print_table(console, ["total", "value"], _totals(shown["totals"]))
    for each in shown["left_out"][:_LEFT_OUT_SHOWN]:
        place = f"row {each['row']}" if each["row"] else each["policy_id"]
        reason = ": ".join(
            filter(None, [each["kind"].replace("_", " "), each["column"], each["reason"]])
        )
        console.print(f"Left out: {place}, {reason}", soft_wrap=True)
    print_warnings(console, shown["warnings"])
    for question in shown["questions"]:
        console.print(f"Question: {question['message']}", style="red", soft_wrap=True)
        for answer in question["answers"]:
            fields = answer["fields"].items()
            options = " ".join(f"--{x.replace('_', '-')} {shlex.quote(text)}" for x, text in fields)
            console.print(f"  {answer['label']}: {options}", soft_wrap=True)


def _columns(shown: Preview) -> Iterator[list[str]]:
    for column in shown["columns"][:_COLUMNS_SHOWN]:
        meaning = column["meaning"] or f"({column['use'].replace('_', ' ')})"
        first = "".join(column["samples"][:1])
        yield [column["key"], column["heading"], meaning, column["unit"] or "", first]
    if (more := len(shown["columns"]) - _COLUMNS_SHOWN) > 0:
        yield ["...", f"{more:,} more; --json lists them", "", "", ""]


def _policy(policy: PreviewPolicy) -> list[str]:
    amounts = (f"{x:,.2f}" for x in (policy["death_benefit"], policy["annual_premium"]))
    insureds = "\n".join(map(_insured, policy["insureds"]))
    return [str(policy["row"]), policy["policy_id"], *amounts, insureds]


def _insured(life: PreviewInsured) -> str:
    age = f"born {life['date_of_birth']}" if life["date_of_birth"] else f"aged {life['age']:g}"
    reports = [
        f"{x['months']:g} months" + (f" on {x['date']}" if x["date"] else "")
        for x in life["reports"]
    ]
    mortality = reports or [f"multiplier {life['multiplier']:g}"]
    return ", ".join(filter(None, [life["sex"], "smoker" * life["smoker"], age, *mortality]))


def _totals(totals: PreviewTotals) -> Iterator[tuple[str, str]]:
    yield "policies to price", f"{totals['policies']:,}"
    yield "rows rejected", f"{totals['rejected']:,}"
    yield "policies not in force", f"{totals['not_in_force']:,}"
    yield "death benefit", f"{totals['death_benefit']:,.2f}"
    yield "first year's premiums", f"{totals['annual_premium']:,.2f}"
