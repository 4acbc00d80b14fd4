"""All five papers' verdicts, against the recorded ones.

After a deliberate change, `python -m stabilitylib.papers.audit` records them again.
"""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from stabilitylib.equations.ranges import one_of
from stabilitylib.files import published
from stabilitylib.files.atomic import write_atomically
from stabilitylib.papers import araujo, cavalheiro, cruz, oliveira, paiva
from stabilitylib.papers.ledger import PLACE, VERDICTS

PAPERS = {
    "cruz2025": ("Cruz et al. (2025)", cruz.audit),
    "paiva2020": ("Paiva (2020)", paiva.audit),
    "oliveira2014": ("Oliveira et al. (2014)", oliveira.audit),
    "cavalheiro2016": ("Cavalheiro (2016)", cavalheiro.audit),
    "araujo": ("Araújo", araujo.audit),
}
_RECORDED = [*PLACE, "printed", "verdict", "cause"]


@dataclass(frozen=True, eq=False)
class Audit:
    """One row for each printed result, and the description of each cause by its name."""

    entries: pd.DataFrame
    causes: dict[str, str]

    def scoreboard(self) -> pd.DataFrame:
        """Return the number of printed results and of each verdict, by paper."""
        counts = pd.crosstab(self.entries["paper"], self.entries["verdict"])
        counts = counts.reindex(
            index=self.entries["paper"].unique(), columns=VERDICTS, fill_value=0
        )
        counts.insert(0, "printed", counts.sum(axis=1))
        return counts.rename_axis(index="paper", columns=None)

    def counted_apart(self) -> pd.DataFrame:
        """Return by paper the verdicts that say less than the others.

        `evaluated` are the reproduced values that only evaluate a printed polynomial, and `fitted`
        the explained ones that rest on a number that we fitted.
        """
        entries = self.entries
        evaluated = entries["polynomial"] & (entries["verdict"] == "reproduced")
        weak = pd.DataFrame({"evaluated": evaluated, "fitted": entries["fitted"]})
        return weak.groupby(entries["paper"], sort=False).sum()

    def only(self, paper: str) -> "Audit":
        """Return the part on one paper."""
        return Audit(
            self.entries[self.entries["paper"] == one_of("paper", paper, PAPERS)], self.causes
        )

    def of(self, table: str) -> pd.DataFrame:
        """Return the entries of one table, equation or section."""
        return self.entries[self.entries["table"] == table]

    def changes(self) -> list[str]:
        """Return a line for each value whose digits, verdict or cause are not the recorded ones."""
        lines = []
        for paper, entries in self.entries.groupby("paper", sort=False):
            recorded = published.read_published(str(paper), "verdicts", as_text=True)
            was, now = (
                {tuple(row[:3]): " ".join(row[3:]).strip() for row in frame[_RECORDED].to_numpy()}
                for frame in (recorded, entries)
            )
            lines += [
                f"{paper}, {', '.join(place)}: recorded {was.get(place, 'nothing')}; now "
                f"{now.get(place, 'missing')}"
                for place in was | now
                if was.get(place) != now.get(place)
            ]
        return lines

    def to_dict(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        counts = self.scoreboard().rename(columns={"not derivable": "not_derivable"})
        papers = (
            counts.join(self.counted_apart()).rename_axis("name").reset_index().to_dict("records")
        )
        return {"papers": papers, "changes": self.changes()}


def run_audit(*papers: str) -> Audit:
    """Recompute the printed results of some papers, or of all five."""
    ledgers = [PAPERS[one_of("paper", paper, PAPERS)][1]() for paper in papers or PAPERS]
    causes = {name: cause.description for each in ledgers for name, cause in each.causes.items()}
    return Audit(pd.concat([each.entries() for each in ledgers], ignore_index=True), causes)


if __name__ == "__main__":
    for name, verdicts in run_audit().entries.groupby("paper"):
        content = verdicts[_RECORDED].to_csv(index=False, lineterminator="\n")
        write_atomically(published.PUBLISHED / str(name) / "verdicts.csv", content.encode("utf-8"))
