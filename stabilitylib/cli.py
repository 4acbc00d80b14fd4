"""The command line. Each command imports what it needs, so that --help starts at once."""

import io
import json
import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from stabilitylib.errors import ExtrapolationWarning, InputError, StabilityError

app = typer.Typer(
    help="Global stability of reinforced-concrete buildings under NBR 6118.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

Json = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]


def number(text: str) -> float:
    """Read a number with a decimal point or comma."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise typer.BadParameter(f"'{text}' is not a number") from None


@app.command(context_settings={"ignore_unknown_options": True})
def report(
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME ...] [-p KEY VALUE ...]",
            help="Paths, or unique parts of the bundled notebooks' names; all of them by default. "
            "-p sets a parameter: -p fck 35 -p f_req 0,65.",
            show_default=False,
        ),
    ] = None,
    out: Annotated[Path, typer.Option(help="Folder for the PDFs and notebooks.")] = Path("reports"),
) -> None:
    """Run notebooks and write each as a PDF."""
    from rich.console import Console
    from rich.progress import Progress

    from stabilitylib.reporting.report import plan, run_jobs

    jobs = plan(*_names_and_parameters(words or []))
    console = Console(stderr=True)
    failed = False
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        outcomes = progress.track(run_jobs(jobs, out), len(jobs), description="Running notebooks")
        for done, outcome in enumerate(outcomes, start=1):
            for warning in outcome.warnings:
                print(f"{outcome.name}: {warning}", file=sys.stderr)
            if outcome.failure:
                failed = True
                print(f"[{done}/{len(jobs)}] {outcome.name}: {outcome.failure}", file=sys.stderr)
            else:
                print(f"[{done}/{len(jobs)}] {outcome.pdf}", flush=True)
    raise typer.Exit(int(failed))


@app.command()
def estimate(
    alpha: Annotated[float, typer.Option(parser=number, help="Instability parameter α.")],
    fck: Annotated[float, typer.Option(parser=number, help="Concrete strength, 20 to 90 MPa.")],
    f_req: Annotated[
        float, typer.Option(parser=number, help="Top sway with gross over reduced sections.")
    ],
    model: Annotated[str, typer.Option(help="mechanical, quadratic or cubic.")] = "mechanical",
    as_json: Json = False,
) -> None:
    """Estimate γz from α, with a 95 % prediction interval."""
    from stabilitylib.correlation import estimation

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)  # the result carries them as notes
        result = estimation.estimate(alpha, fck, f_req, model=model)
    if as_json:
        _print_json(result.to_dict())
    else:
        print(result.summary())
    for note in result.notes:
        print(f"Warning: {note}", file=sys.stderr)
    raise typer.Exit(int(result.zone == "unstable"))


@app.command()
def audit(as_json: Json = False) -> None:
    """Recompute every result that the five papers print, and compare with the recorded verdicts."""
    from stabilitylib.papers.audit import run_audit

    result = run_audit()
    changes = result.changes()
    if as_json:
        _print_json(result.to_dict())
    else:
        board = result.scoreboard()
        board.loc["all"] = board.sum()
        print(board.rename_axis(None).to_string())
        print("\nFor each difference, its cause and its effect: stabilitylib report audit")
    if changes:
        print(f"{len(changes)} verdicts differ from the recorded ones:", file=sys.stderr)
        print("\n".join(changes[:20]), file=sys.stderr)
    raise typer.Exit(int(bool(changes)))


def main() -> None:
    """Run the command line. Exit status: 0 done, 1 unstable or failed, 2 bad input."""
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows would otherwise use a code page without α or γ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="stabilitylib")
    except StabilityError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)


def _names_and_parameters(words: list[str]) -> tuple[list[str], dict[str, str]]:
    # Typer has no option that both takes two values and repeats.
    names, parameters = [], {}
    rest = iter(words)
    for word in rest:
        if word in ("-p", "--parameter"):
            key, value = next(rest, None), next(rest, None)
            if key is None or value is None or value == "-p":
                raise InputError("-p needs a name and a value, as in -p fck 35")
            if key in parameters:
                raise InputError(f'-p {key} is given twice; quote a list, as in -p fck "25 35"')
            parameters[key] = value
        elif word.startswith("-"):
            raise InputError(f"unknown option {word}; report takes -p KEY VALUE and --out DIR")
        else:
            names.append(word)
    return names, parameters


def _print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))
