import io

import pandas as pd
import pypdf
import pytest

from stabilitylib.display import axes, figure, plain, table, text
from stabilitylib.reporting.markdown import RenderError
from stabilitylib.reporting.pdf import render_pdf


def render(*blocks, **options):
    return render_pdf([bundle for block in blocks for bundle in block.bundles], **options)


@pytest.mark.parametrize("name", ['#read("x") $5 *A* <b>', "=1+1", "a\\b @c _d_ `e` ]) // f ~ $x$"])
def test_users_text_stays_text(pdf_text, name):
    frame = pd.DataFrame({name: [name]})
    pdf = render(text(f"Start {plain(name)} end"), table(frame, name), figure(axes("x", "y"), name))
    assert pdf_text(pdf).count(name) == 5


def test_a_long_table_is_whole_coloured_and_repeats_its_header():
    frame = pd.DataFrame({"Storey": range(1000, 1150), "Value": 1.2})
    pdf = render(table(frame, "Long", zones=pd.DataFrame({"Value": ["amplify"] * 150})))
    pages = pypdf.PdfReader(io.BytesIO(pdf)).pages
    assert len(pages) >= 3
    assert all("Storey" in page.extract_text() for page in pages)
    assert "1149" in pages[-1].extract_text()
    assert b"0.9843137 0.8784314 0.47843137" in pages[1].get_contents().get_data()


def test_a_wide_table_turns_the_page():
    pdf = render(table(pd.DataFrame([[1234.5] * 20]), "Wide"))
    (page,) = (p for p in pypdf.PdfReader(io.BytesIO(pdf)).pages if "Wide" in p.extract_text())
    assert page.mediabox.width > page.mediabox.height


def test_markdown_as_jupyter_takes_it(pdf_text):
    source = (
        "# Title\n\n"
        "$$a\n"
        "- b \\cap c \\otimes \\partial d$$\n\n"
        "| A | B |\n"
        "|-|-|\n"
        "| one | two |\n\n"
        "---\n\n"
        '<div class="alert">Take care</div>\n\n> quoted'
    )
    pdf = render(text(source), text("\\begin{equation}\nx^2\n\\end{equation}"))
    assert all(word in pdf_text(pdf) for word in ("Title", "∩", "one", "Take care", "quoted", "𝑥"))


def test_pictures_are_embedded_and_figures_are_vector(tmp_path):
    drawn = figure(axes("x", "y"), "Vector", vector=True)
    (tmp_path / "plan.svg").write_text(drawn.bundles[0]["image/svg+xml"], "utf-8")
    pdf = render(drawn, text("![Plan](plan.svg)"), folder=tmp_path)
    assert not any(page.images for page in pypdf.PdfReader(io.BytesIO(pdf)).pages)
    with pytest.raises(RenderError, match=r"gone\.png"):
        render(text("![Plan](gone.png)"), folder=tmp_path)


def test_a_broken_equation_is_an_error():
    with pytest.raises(RenderError, match="not valid TeX"):
        render(text("$\\frak{ \\nosuchcommand$ and $\\nosuch{x}$"))
