"""Running a notebook through papermill on this interpreter."""

import logging
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

WIDGET = "application/vnd.jupyter.widget-view+json"

# For plots and frames in users' own notebooks: vector figures, and no rows or columns cut.
_REPORT_ARGUMENTS = [
    "--InlineBackend.figure_formats=svg",
    "--IPKernelApp.exec_lines=__import__('pandas').set_option("
    "'display.max_rows', None, 'display.max_columns', None, 'display.max_colwidth', None)",
]


@dataclass(frozen=True)
class Execution:
    """An executed notebook, what it wrote to standard error, and why it failed, if it did."""

    notebook: NotebookNode
    warnings: tuple[str, ...]
    failure: str | None


def execute(
    notebook: NotebookNode, parameters: Mapping[str, object], cwd: Path, out: Path | None = None
) -> Execution:
    """Run a notebook in `cwd`. `out` is the folder of the report, if the run is for one."""
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    failure = None
    with tempfile.TemporaryDirectory() as scratch:
        executed = Path(scratch, "executed.ipynb")
        try:
            with suppress(papermill.PapermillExecutionError):  # described below, from the outputs
                papermill.execute_notebook(
                    notebook,
                    executed,
                    parameters=dict(parameters),
                    kernel_name="python3",
                    language="python",
                    progress_bar=False,
                    request_save_on_cell_execute=False,
                    kernel_manager_class=_kernel_manager(out),
                    # Unlike papermill's own `cwd`, this leaves our process where it is.
                    resources={"metadata": {"path": str(cwd)}},
                )
            notebook = nbformat.read(executed, as_version=4)
        except RuntimeError as error:
            failure = f"the kernel stopped: {error}"
    failure = failure or _first_failure(notebook)
    warnings = tuple(o.text.strip() for c in notebook.cells for o in _outputs(c) if _is_stderr(o))
    _remove_traces_of_the_run(notebook)
    return Execution(notebook, warnings, failure)


def _kernel_manager(out: Path | None) -> type[AsyncKernelManager]:
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    command += ["--IPKernelApp.log_level=CRITICAL", *(_REPORT_ARGUMENTS if out else [])]
    environment = {"MPLBACKEND": "module://matplotlib_inline.backend_inline", "PYTHONHASHSEED": "0"}
    environment["STABILITYLIB_HEADLESS"] = "1"
    if out:
        environment["STABILITYLIB_REPORT_DIR"] = str(out.resolve()).replace("$", "$$")

    class Manager(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            return KernelSpec(argv=command, language="python", env=environment)

    return Manager


def _first_failure(notebook: NotebookNode) -> str | None:
    saved = notebook.metadata.get("widgets", {}).values()
    widgets = {key: widget for states in saved for key, widget in states["state"].items()}
    heading = ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            heading = "".join(re.findall(r"(?m)^#+ +(.*)", cell.source)[-1:]) or heading
        if "raises-exception" in cell.metadata.get("tags", []):
            continue
        for output in _with_widget_outputs(_outputs(cell), widgets):
            if output["output_type"] == "error":
                where = f" under '{heading}'" if heading else ""
                start = cell.source.strip().splitlines()[0][:60]
                cause = f"{output['ename']}: {output['evalue']}"
                return f"cell {cell.execution_count}{where} ({start}) failed: {cause}"
    return None


def _with_widget_outputs(outputs: list[Any], widgets: Mapping[str, Any]) -> Iterator[Any]:
    """Yield the outputs and those inside widgets, where papermill does not look for errors."""
    for output in outputs:
        yield output
        pending = [output["data"][WIDGET]["model_id"]] if WIDGET in output.get("data", {}) else []
        while pending:
            state = widgets.get(pending.pop(), {}).get("state", {})
            pending += [child.removeprefix("IPY_MODEL_") for child in state.get("children", [])]
            yield from state.get("outputs", [])


def _remove_traces_of_the_run(notebook: NotebookNode) -> None:
    """Drop timings, paths and random ids, so that equal runs give equal files."""
    for key in ("papermill", "widgets"):
        notebook.metadata.pop(key, None)
    notebook.nbformat_minor = 5
    for position, cell in enumerate(notebook.cells):
        cell.id = f"cell-{position}"
        for key in ("papermill", "execution"):
            cell.metadata.pop(key, None)
        if not cell.metadata.get("tags"):
            cell.metadata.pop("tags", None)
        if cell.cell_type == "code":
            kept = [o for o in cell.outputs if WIDGET not in o.get("data", {})]
            cell.outputs = _joined_streams([o for o in kept if not _is_stderr(o)])


def _joined_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    # The kernel cuts printed text into pieces by the clock.
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == joined[-1].output_type == "stream":
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def _outputs(cell: NotebookNode) -> list[NotebookNode]:
    return list(cell.get("outputs", []))


def _is_stderr(output: NotebookNode) -> bool:
    return bool(output.get("name") == "stderr")
