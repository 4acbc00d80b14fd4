import io
import re

import pandas as pd
import pypdf
import pytest

from stabilitylib.display import axes, figure, plain, table, text
from stabilitylib.reporting.markdown import markdown_to_typst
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


@pytest.mark.parametrize(
    ("bundle", "note"),
    [
        ({"text/markdown": "![Plan](gone.png)"}, "the picture gone.png"),
        ({"text/markdown": "![Plan](data:image/png;base64,AAAA)"}, "an embedded picture"),
        ({"text/markdown": "![Plan](https://example.com/a.png)"}, "the picture https"),
        ({"text/markdown": r"$\nosuch{x}$"}, r"the formula $\nosuch{x}$"),
        ({"text/markdown": r"$\def\a{\a}\a$"}, "the formula"),
        ({"text/markdown": '<video src="a.mp4"></video>'}, "an HTML video"),
        ({"text/html": "<div id=plot></div><script>draw()</script>"}, "an output that a script"),
        ({"application/javascript": "1", "text/plain": "<Javascript>"}, "an output of the type"),
    ],
)
def test_what_cannot_be_printed_leaves_a_note_and_a_warning(pdf_text, tmp_path, bundle, note):
    with pytest.warns(UserWarning, match=re.escape(note)):
        pdf = render_pdf([bundle, {"text/markdown": "The rest."}], folder=tmp_path)
    assert f"[Not printed: {note}" in pdf_text(pdf)
    assert "The rest." in pdf_text(pdf)


def test_a_character_that_the_fonts_lack_is_named(pdf_text):
    with pytest.warns(UserWarning, match="fonts lack"):
        assert "Go [rocket]" in pdf_text(render(text("Go 🚀")))


@pytest.mark.parametrize(
    ("markdown", "typst"),
    [
        ("$$M_1 % first\n+ M_2$$", "$ M_1 + M_2 $"),
        (r"$\text{5% off}$", "5% off"),
        (r"$\newcommand{\v}[1]{\mathbf{#1}}$ $\v{u}$", "bold(u)"),
        (r"$u_{\text{diff}} \partial x$", '"diff"'),
        (r"${\rm a} {b \over c}$", "upright(a) b / c"),
        (r"$\begin{cases} 1 & x \end{cases}$", "1 & quad x"),
        (r"\begin{align} \tag{4a} a &= b \\ c &= d \end{align}", 'upright("(4a)")\\'),
        (r"\\(a\\) `$b$` \$5 $c*d*e$", "$a$ `$b$` \\$5 $c * d * e$"),
        ("10<sup>3</sup> <s>1.25</s>", "10#super[3] #strike[1.25]"),
        ('<span style="display: none">old</span>new <!-- old -->', "new"),
    ],
)
def test_maths_and_html_keep_their_meaning(markdown, typst):
    (written,) = markdown_to_typst([markdown])[1]
    assert typst in written
    assert "old" not in written.replace("bold", "")


def test_a_formula_stays_with_its_lead_in():
    for lines in range(32, 40):  # one of these ends the page right after the lead-in
        filler = "\n\n".join(["Filler."] * lines)
        source = f"{filler}\n\nIt follows that\n\n$$\\frac{{77}}{{88}}$$"
        pdf = render_pdf([{"text/markdown": source}], contents=False)
        pages = [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]
        assert any("follows" in page and "77" in page for page in pages)
