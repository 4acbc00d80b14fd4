"""Rerun notebooks and store their outputs: python -m stabilitylib.reporting.refresh PATH ..."""

import sys
import tempfile
from pathlib import Path

import nbformat

from stabilitylib.files.atomic import write_atomically
from stabilitylib.reporting.catalog import open_notebook
from stabilitylib.reporting.execution import execute

if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        with tempfile.TemporaryDirectory() as scratch:
            run = execute(open_notebook(path), {}, Path(scratch))
        if run.failure or run.warnings:
            sys.exit(f"{path}: {run.failure or run.warnings[0]}")
        write_atomically(path, (nbformat.writes(run.notebook) + "\n").encode("utf-8"))
        print(path)
