"""Opening the notebooks in JupyterLab."""

import os
import sys
from pathlib import Path

from stabilitylib.files.atomic import write_atomically
from stabilitylib.files.bundled import EXAMPLES, IN_CHECKOUT, NOTEBOOKS
from stabilitylib.reporting.catalog import START_PAGE, bundled_notebooks


def prepare_folder(folder: Path | None) -> Path:
    """Return where JupyterLab should open, copying there whatever is missing and nothing else."""
    if folder is None and IN_CHECKOUT:
        return NOTEBOOKS
    target = folder or Path("stabilitylib-notebooks")
    copies = {path: path.relative_to(NOTEBOOKS) for path in (START_PAGE, *bundled_notebooks())}
    copies |= {path: Path("examples", path.name) for path in EXAMPLES.iterdir()}
    for source, name in copies.items():
        if not (target / name).exists():
            write_atomically(target / name, source.read_bytes())
    return target.resolve()


def open_lab(folder: Path | None, *, browser: bool = True, port: int = 8888) -> None:
    """Serve the start page on this computer alone, behind Jupyter's token, until stopped."""
    from jupyterlab.labapp import LabApp

    root = prepare_folder(folder)
    # A kernel that the user installed as plain `python` should find this environment first.
    os.environ["PATH"] = os.pathsep.join(
        [str(Path(sys.executable).parent), os.environ.get("PATH", "")]
    )
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    arguments = [
        f"--ServerApp.root_dir={root}",
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.port={port}",
        f"--LabApp.default_url=/lab/tree/{START_PAGE.name}",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        *([] if browser else ["--no-browser"]),
    ]
    LabApp.launch_instance(argv=arguments)
