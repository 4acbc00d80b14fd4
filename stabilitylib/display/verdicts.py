"""The audit's entries as tables."""

from decimal import Decimal

import pandas as pd

from stabilitylib.display.blocks import Block, joined, text
from stabilitylib.display.tables import table
from stabilitylib.papers.audit import PAPERS, Audit

_LISTED_ONE_BY_ONE = 12  # a cause with more values is summarised table by table


def scoreboard(audit: Audit) -> Block:
    """Return the count of each verdict by paper, with the weaker kinds counted apart."""
    counts, weak = audit.scoreboard(), audit.counted_apart()
    board = pd.DataFrame(
        {
            "Printed": counts["printed"],
            "Reproduced": counts["reproduced"] - weak["evaluated"],
            "Polynomial only": weak["evaluated"],
            "Explained": counts["explained"] - weak["fitted"],
            "Fitted": weak["fitted"],
            "Unexplained": counts["unexplained"],
            "Not derivable": counts["not derivable"],
        }
    ).rename(index={key: name for key, (name, _) in PAPERS.items()})
    if len(board) > 1:
        board.loc["All"] = board.sum()
    weaker = {
        "Polynomial only": "it agrees, but merely evaluates a printed polynomial",
        "Fitted": "its explanation needs a number that we fitted",
    }
    caption = "Printed results by verdict, each counted once."
    for name, meaning in weaker.items():
        if board[name].any():
            caption += f" {name}: {meaning}."
        else:
            del board[name]
    return table(board.rename_axis("Paper"), caption)


def truncation(audit: Audit) -> Block:
    """Return how many values truncation explains, and how many it would match by chance."""
    truncated = (audit.entries["cause"] == "truncated").sum()
    return text(
        f"Truncation accounts for {truncated} of the differences. As a control we tried rounding "
        f"up instead, which matches {audit.entries['rounded_up'].sum()}; about that many may "
        "therefore be coincidences."
    )


def comparison(entries: pd.DataFrame, caption: str) -> Block:
    """Return entries with their printed and recomputed values."""
    frame = _listing(entries).drop(columns="Printed is")
    frame["Verdict"] = entries["verdict"] + entries["cause"].map(lambda c: f": {c}" if c else "")
    return table(frame, caption)


def causes(audit: Audit) -> Block:
    """Return each cause of a difference, with how many values it accounts for."""
    entries = audit.entries[audit.entries["cause"] != ""]
    groups = entries.groupby(["verdict", "cause"], sort=True)
    frame = groups.agg(Values=("cause", "size"), Unsafe=("effect", lambda e: (e == "unsafe").sum()))
    frame = frame.reset_index().rename(columns=str.capitalize)
    frame["What it is"] = frame["Cause"].map(audit.causes)
    frame.loc[frame["Cause"].isin(entries["cause"][entries["fitted"]]), "Verdict"] = "fitted"
    caption = "Causes. Unsafe counts the values that differ on the unsafe side."
    return table(frame[["Cause", "Verdict", "Values", "Unsafe", "What it is"]], caption)


def differences(audit: Audit) -> list[Block]:
    """Return tables of all the values that are not reproduced and can be recomputed."""
    entries = audit.entries
    explained = entries[entries["verdict"] == "explained"]
    is_common = explained.groupby("cause")["cause"].transform("size") > _LISTED_ONE_BY_ONE
    rare, common = explained[~is_common], explained[is_common]
    unexplained = entries[entries["verdict"] == "unexplained"]
    blocks = []
    if len(rare):
        listing = _listing(rare).assign(Cause=rare["cause"])
        blocks.append(table(listing, "Explained differences, one by one."))
    if len(common):
        gap = (common["printed"].astype(float) - common["recomputed"]).abs()
        groups = gap.groupby([common["cause"], common["table"]], sort=False)
        largest = common.loc[groups.idxmax()]
        listing = _listing(largest).assign(Cause=largest["cause"], Values=groups.size().to_numpy())
        caption = (
            "Explained differences that recur: the largest of each table, and how many there are."
        )
        blocks.append(table(listing, caption))
    if len(unexplained):
        blocks.append(table(_listing(unexplained), "Differences that we cannot explain."))
    return blocks or [text("No value that can be recomputed differs from its printed one.")]


def verdicts(audit: Audit) -> Block:
    """Return the closing section of a paper's notebook."""
    rule = text(
        "We recomputed each printed result from its own printed inputs. It is **reproduced** when "
        "it agrees within rounding, **explained** when a stated cause gives the printed value, "
        "and **not derivable** when we lack its inputs. Our copies of the papers are "
        "machine-converted, so a slip may be the copy's. In these tables, “Where” is the place "
        "in the paper."
    )
    chance = [truncation(audit)] if (audit.entries["cause"] == "truncated").any() else []
    return joined([rule, scoreboard(audit), causes(audit), *chance, *differences(audit)])


def _listing(entries: pd.DataFrame) -> pd.DataFrame:
    rows = entries["row"].map(lambda row: f"row {row}" if row.isdigit() else row)
    return pd.DataFrame(
        {
            "Where": entries["table"] + ", " + rows,
            "Quantity": entries["column"],
            "Printed": entries["printed"].str.replace("-", "−").str.replace("e3", "000"),
            "Recomputed": list(map(_one_more_digit, entries["recomputed"], entries["printed"])),
            "Printed is": entries["effect"].replace("", "–"),
        }
    )


def _one_more_digit(value: float, printed: str) -> str:
    places = max(1 - int(Decimal(printed).as_tuple().exponent), 0)
    return "–" if pd.isna(value) else f"{value:.{places}f}".replace("-", "−")
