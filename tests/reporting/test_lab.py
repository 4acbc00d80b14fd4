import json
import os
import re
import shutil
import subprocess
import sys
import time
import urllib.error
import urllib.request

import pytest

from stabilitylib.reporting.catalog import START_PAGE, bundled_notebooks, open_notebook
from stabilitylib.reporting.lab import prepare_folder


@pytest.fixture
def server(tmp_path):
    """Start `stabilitylib lab` with Jupyter's files in a scratch folder; yield what it reports."""
    folders = ("JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_WORKSPACES_DIR")
    environment = os.environ | {name: str(tmp_path / name) for name in folders}
    (tmp_path / folders[1]).mkdir()
    # CI runs as root, which Jupyter refuses unless told.
    settings = {
        "ServerApp": {"allow_root": True},
        "LabApp": {"expose_app_in_browser": True, "news_url": None},
    }
    (tmp_path / folders[1] / "jupyter_server_config.json").write_text(json.dumps(settings), "utf-8")
    command = [
        sys.executable,
        "-m",
        "stabilitylib",
        "lab",
        tmp_path / "mine",
        "--no-browser",
        "--port",
        "0",
    ]
    with subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + 120
            while not (
                found := [
                    p for p in tmp_path.glob(f"{folders[0]}/jpserver-*.json") if p.stat().st_size
                ]
            ):
                assert process.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.2)
            yield json.loads(found[0].read_text("utf-8"))
        finally:
            process.terminate()


def test_edits_survive_a_second_start(tmp_path):
    lesson = prepare_folder(tmp_path) / "lessons" / "1_swaying_column.ipynb"
    lesson.write_bytes(b"my work")
    (tmp_path / "start.ipynb").unlink()
    prepare_folder(tmp_path)
    assert lesson.read_bytes() == b"my work"
    assert (tmp_path / "start.ipynb").exists()


def test_the_start_page_leads_to_every_notebook():
    links = re.findall(r"\]\((.*?)\)", open_notebook(START_PAGE).cells[0].source)
    assert {START_PAGE.parent / link for link in links} == set(bundled_notebooks())


def test_the_server_is_local_and_wants_its_token(server):
    assert server["hostname"] == "127.0.0.1"
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            server["url"] + "api/contents"
        )


def test_a_slider_redraws_in_real_jupyterlab(request):
    from playwright.sync_api import expect, sync_playwright

    chromium = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if chromium is None:
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)("no Chromium on PATH")
    server = request.getfixturevalue("server")
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])
        page = browser.new_page(viewport={"width": 1300, "height": 4000})
        page.set_default_timeout(120_000)
        page.goto(f"{server['url']}?token={server['token']}")
        page.get_by_role("link", name="Why a swaying column gains moment").click()
        page.wait_for_function(
            """() => {
                const panel = window.jupyterapp.shell.currentWidget;
                return panel?.context?.path.includes('swaying')
                    && panel.sessionContext.session?.kernel?.status === 'idle';
            }"""
        )
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
        caption = page.locator(".widget-output figcaption")
        expect(caption).to_contain_text("At P = 250 kN")
        page.locator(".noUi-handle").press("ArrowRight")
        expect(caption).to_contain_text("At P = 275 kN")
        browser.close()
