import io
import re
import zipfile
from dataclasses import fields, replace
from decimal import Decimal

import pypdfium2
import pytest

from benchmarks.generated import RIGHT_AT_LEAST, read_seed, share_right
from tests.generator.generate import PAGES, RATES, generate
from tests.generator.style import FORMS, LAYOUTS_FROM, Style, draw_style
from tests.support import needs_shared

SEEDS = range(2 * len(FORMS))
FIGURE = re.compile(r"[\d,]*\.\d+")  # "1,204.50", ".0041"


def keyed_rates(generated):
    return generated.key["prices" if generated.style.utility else "rates"]


def text_by_place(printed):
    """The file's text as another program sees it, under the key's name for each place."""
    if printed.suffix == ".pdf":
        pages = pypdfium2.PdfDocument(printed.content)
        return {str(n): page.get_textpage().get_text_range() for n, page in enumerate(pages, 1)}
    if printed.suffix == ".docx":
        body = zipfile.ZipFile(io.BytesIO(printed.content)).read("word/document.xml")
        return {"": re.sub(r"<[^>]+>", " ", body.decode())}
    return {str(n): line for n, line in enumerate(printed.content.decode().split("\n"), 1)}


def letters(text):
    return re.findall(r"[a-z]+|\d+", text.lower())


@pytest.mark.parametrize("seed", range(len(FORMS)))
def test_a_seed_always_gives_the_same_file_and_key(seed):
    first, second = generate(seed), generate(seed)
    assert (first.printed.content, first.key) == (second.printed.content, second.key)
    assert first.key != generate(seed + len(FORMS)).key


@pytest.mark.parametrize("seed", range(8 * len(FORMS)))
def test_every_keyed_amount_is_printed_at_its_place(seed):
    generated = generate(seed)
    texts, rows = text_by_place(generated.printed), keyed_rates(generated)
    assert len(rows) in RATES
    assert len(generated.key["pages"]) in PAGES
    for row in (row for row in rows if row["amount"] not in ("", "?")):
        places = row.get(generated.printed.place_name, "").split("|")
        text = " ".join(texts[place] for place in places).replace("O", "0")
        figures = {Decimal(figure.replace(",", "")) for figure in FIGURE.findall(text)}
        dollars = abs(Decimal(row["amount"]))
        assert figures & {dollars, dollars * 100 if generated.style.cents != "never" else None}, row


@pytest.mark.parametrize("seed", [seed for seed in range(60) if draw_style(seed).utility])
def test_every_keyed_phrase_is_printed_on_its_page_or_the_one_before(seed):
    generated = generate(seed)
    texts = text_by_place(generated.printed)
    for row in keyed_rates(generated):
        page = int(row["pdf_page"])
        near = letters(f"{texts[str(page - 1)]} {texts[str(page)]}")
        assert set(letters(f"{row['row']} {row['column']}")) <= set(near), row


def test_the_key_does_not_depend_on_how_figures_and_labels_look():
    plain = replace(draw_style(0), capitals=False, short_forms=False, cents="never")
    other = replace(plain, form="pdf", capitals=True, cents="sign", dollars="none", rules="full")
    first, second = (
        [(row["amount"], row["element"], row["direction"], row["section"]) for row in rates]
        for rates in (keyed_rates(generate(0, style)) for style in (plain, other))
    )
    assert first == second


def test_every_choice_of_style_varies():
    styles = [draw_style(LAYOUTS_FROM + seed) for seed in range(200)]
    fixed = [f.name for f in fields(Style) if len({getattr(s, f.name) for s in styles}) == 1]
    assert fixed == []


def test_writing_replaces_an_earlier_seed(tmp_path):
    generate(0).write(tmp_path)
    assert generate(4).write(tmp_path) == tmp_path / "filing.pdf"
    names = {path.name for path in tmp_path.iterdir()} - {"check_sheet.csv"}
    assert names == {"filing.pdf", "pages.csv", "prices.csv"}


@needs_shared
def test_generated_filings_are_read_right_or_flagged():
    outcomes = [read_seed(seed) for seed in SEEDS]
    misses = "\n".join(f"seed {each.seed}: {miss}" for each in outcomes for miss in each.misses)
    assert [each.seed for each in outcomes if each.silent] == [], misses
    assert share_right(outcomes) >= RIGHT_AT_LEAST, misses
