"""Running a population in parallel, into a CSV file that can be resumed."""

import math
import os
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
from joblib import Parallel, delayed, parallel_config

from stabilitylib.equations.ranges import whole, within
from stabilitylib.errors import InputError
from stabilitylib.files.atomic import write_atomically, write_keeping
from stabilitylib.files.study_results import _MODEL, COLUMNS
from stabilitylib.studies.population import study_row

_HEADER = (",".join([*COLUMNS, "model"]) + "\n").encode("ascii")
_FIRST_HEADER = (",".join(COLUMNS) + "\n").encode("ascii")  # of the model with no shear in walls
_BATCH = 10


def run_study(
    buildings: int,
    seed: int,
    out: str | Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Iterator[int]:
    """Write the rows that `out` still lacks, yielding how many it holds after each batch.

    Rows are written in order, so an interrupted run leaves a valid start. A file that is not the
    start of this study is refused and left as it is. One from the earlier model of the walls is
    kept under another name, and its rows are computed again.
    """
    within("buildings", whole("buildings", buildings), 1, 10**8)
    within("seed", seed, 0, 2**53)
    within("workers", 1 if workers is None else workers, 1, 1024)
    path = Path(out)
    try:
        buildings = max(buildings, _set_aside_earlier(path, seed))
        done, size = _resume(path, seed)
        yield done
        batches = (range(i, min(i + _BATCH, buildings)) for i in range(done, buildings, _BATCH))
        with _backend(scheduler):
            if not path.exists() or not path.stat().st_size:
                write_atomically(path, _HEADER)
            with path.open("r+b") as file:
                file.truncate(size)  # a row that was cut short
                parallel = Parallel(n_jobs=workers or -1, return_as="generator", batch_size=1)
                for lines in parallel(delayed(_lines)(seed, batch) for batch in batches):
                    if file.seek(0, os.SEEK_END) != size:
                        raise InputError(f"another program is writing to {path}")
                    size += file.write(b"".join(lines))
                    file.flush()
                    done += len(lines)
                    yield done
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def _lines(seed: int, numbers: range) -> list[bytes]:
    rows = (study_row(seed, number) for number in numbers)
    return [
        (",".join(_cell(row.get(column)) for column in COLUMNS) + f",{_MODEL}\n").encode("ascii")
        for row in rows
    ]


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.5g}" if value > 10 else f"{value:.4f}"
    return "" if value is None else str(value)


def _set_aside_earlier(path: Path, seed: int) -> int:
    """Move a study of the earlier model out of the way, and return how many rows it has."""
    if not path.is_file():
        return 0
    with path.open("rb") as file:
        if file.readline(len(_FIRST_HEADER)) != _FIRST_HEADER:
            return 0
        is_in_place = [
            line.startswith(f"{seed},{n},".encode())
            for n, line in enumerate(file)
            if line.endswith(b"\n")
        ]
    if not all(is_in_place):
        return 0
    kept = write_keeping(path.with_stem(f"{path.stem}-model-1"), path.read_bytes())
    path.unlink()
    warnings.warn(
        f"{path.name} was made with an earlier model of the walls. It is kept as {kept.name}, and "
        "its rows are computed again",
        stacklevel=3,
    )
    return len(is_in_place)


def _resume(path: Path, seed: int) -> tuple[int, int]:
    """Return the number of whole rows in the file, and the bytes that they take with the header."""
    if not path.exists() or not path.stat().st_size:
        return 0, len(_HEADER)
    refusal = f"{path} exists and is not an unedited study of seed {seed}; choose another --out"
    done, size, last = 0, len(_HEADER), b""
    with path.open("rb") as file:
        if file.readline(len(_HEADER)) != _HEADER:
            raise InputError(refusal)
        for line in file:
            start = f"{seed},{done},".encode()
            if not line.endswith(b"\n") and start.startswith(line[: len(start)]):
                break
            if not line.startswith(start) or line.count(b",") != len(COLUMNS):
                raise InputError(refusal)
            if not line.endswith(f",{_MODEL}\n".encode()):
                raise InputError(refusal)
            done, size, last = done + 1, size + len(line), line
    # Its description, up to the zone, shows whether this version draws the same buildings.
    described = COLUMNS.index("zone")
    if (
        done
        and last.split(b",")[:described]
        != _lines(seed, range(done - 1, done))[0].split(b",")[:described]
    ):
        raise InputError(refusal)
    return done, size


def _end_with(parent_id: int) -> None:
    """Make a worker end when its parent does, which cannot stop it after being killed."""

    def watch() -> None:
        with suppress(psutil.Error):
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _backend(scheduler: str | None) -> Iterator[None]:
    with ExitStack() as stack:
        if scheduler:
            try:
                from distributed import Client
            except ImportError:
                raise InputError(
                    '--scheduler needs the extra "dask": pip install ".[dask]"'
                ) from None
            try:
                stack.enter_context(Client(scheduler, timeout=10))  # type: ignore[no-untyped-call]
            except (OSError, ValueError) as error:
                raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
            stack.enter_context(parallel_config(backend="dask"))
        else:
            watch = {"initializer": _end_with, "initargs": (os.getpid(),)}
            stack.enter_context(parallel_config(backend="loky", **watch))
        yield
