import pandas as pd
import pytest
from playwright.sync_api import expect

import lorenz_widget as lw

MARKUP = "<img src=x onerror=alert(1)>"


def test_the_survey_as_published_needs_only_a_confirmation(lab, scf_zip):
    _, panel = lab()
    panel.drop(scf_zip)
    expect(panel.named("implicate")).to_have_value("implicate")
    panel.load()
    assert panel.final() == 0.758
    expect(panel.root).to_contain_text("Results average 5 implicates")


def test_an_untidy_file_is_accounted_for_and_its_text_stays_text(lab, tmp_path):
    rows = [
        ("a", 10, 5),
        ("a", 20, -4),
        ("a", 35, 60),
        ("=b", 5, 1),
        ("=b", 80, 300),
        ("=b", "n/a", 9),
    ]
    lines = ["Survey of 2026", f"region;{MARKUP};wealth", *(";".join(map(str, r)) for r in rows)]
    path = tmp_path / "<b>mine.csv"
    path.write_text("\r\n".join([*lines, "Total;150;371"]), encoding="utf-16")
    notebook, panel = lab()
    panel.upload(path)
    panel.pick("resource1", "img")
    panel.pick("resource2", "WEALTH")
    expect(panel.sheet.locator("th").first).to_have_text(MARKUP)
    expect(panel.sheet).to_contain_text("6 of 7 rows used")
    panel.named("totals").select_option("drop")
    panel.named("negative").select_option("zero")
    panel.pick("grouping", "reg")
    expect(panel.sheet).to_contain_text("5 of 7 rows used")
    panel.load()
    kept = [(10, 5), (20, 0), (35, 60), (5, 1), (80, 300)]
    assert panel.final() == round(lw.LorenzMap(lw.Allocation(kept)).gini(), 3)
    expect(panel.root.locator(".lp-caption")).to_contain_text("1 left out")
    expect(panel.root.locator(".lp-sentence")).to_contain_text(MARKUP)
    expect(panel.root.locator("img")).to_have_count(0)

    panel.named("group").select_option("=b")
    expect(panel.index).to_have_text(f"{lw.LorenzMap(lw.Allocation(kept[3:])).gini():.3f}")
    assert notebook.value("panel.allocation.values.tolist()") == [[5, 1], [80, 300]]

    panel.button("Columns…").click()
    panel.named("negative").select_option("keep")
    panel.load()
    assert notebook.value("panel.allocation.values.min()") == -4


def check_a_workbook_offers_its_sheets(panel, tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"x": [1, 1, 1], "y": [2, 2, 2]}).to_excel(
            book, sheet_name="even", index=False
        )
        pd.DataFrame({"x": [1, 1, 3, 3], "y": [1, 3, 1, 3]}).to_excel(
            book, sheet_name="grid", index=False
        )
    panel.upload(tmp_path / "book.xlsx")
    panel.named("sheet").select_option("grid")
    expect(panel.sheet).to_contain_text("4 of 4 rows used")
    panel.load()
    assert panel.final() == 0.25


def test_a_failed_upload_leaves_the_panel_as_it_was_and_later_ones_load(lab, tmp_path):
    notebook, panel = lab()
    panel.set("rho", 0.2)
    before = panel.final(), panel.pixels("cells")
    (tmp_path / "broken.zip").write_bytes(b"PK\x03\x04" + bytes(range(200)))
    panel.upload(tmp_path / "broken.zip")
    expect(panel.notice).to_contain_text("Cannot read broken.zip")

    (tmp_path / "debts.csv").write_text("income,wealth\n1,-5\n2,-3\n4,1\n")
    panel.upload(tmp_path / "debts.csv")
    panel.button("Load").click()
    expect(panel.sheet.locator(".lp-problem")).to_contain_text("wealth")
    panel.button("Cancel").click()

    (tmp_path / "long.csv").write_text("income,wealth\n" + "1.25,2.75\n" * 4_000_000)
    panel.upload(tmp_path / "long.csv")
    panel.page.wait_for_function("document.querySelector('.lp-sheet progress')?.value > 0")
    panel.button("Cancel").click()
    expect(panel.sheet).to_be_hidden()
    notebook.wait_for("not panel._responder._importer._open")
    assert (panel.final(), panel.pixels("cells")) == before
    assert notebook.value("panel.gini") == pytest.approx(before[0], abs=5.1e-4)
    check_a_workbook_offers_its_sheets(panel, tmp_path)
    check_totals_are_shared_out_and_brackets_take_midpoints(notebook, panel, tmp_path)


def test_doubts_are_settled_in_the_panel_and_in_the_sheet(lab, tmp_path):
    lands = ["Peru", "Chad", "Kosovo", "World", "Japan"]
    table = pd.DataFrame(
        {
            "land": lands * 2,
            "year": [2019] * 5 + [2022] * 5,
            "income": [10, 20, 30, 25, 40, 100, 100, 300, 250, 300],
            "wealth": [1, 2, 3, 2, 9999999, 10, 30, 10, 25, 30],
            "weight": [1, -1, 1, 4, 1, 1, 1, 1, 4, 1],
        }
    )
    table.to_csv(path := tmp_path / "lands.csv", index=False)
    notebook, panel = lab(f"(panel := lw.LorenzPanel({str(path)!r}, negative_weights='drop'))")
    line = panel.root.locator(".lp-doubt-line")
    expect(line).to_contain_text("3 doubts")
    assert line.bounding_box()["height"] < 32
    for action in ("Treat as missing", "Leave them out", "Show 2022 alone"):
        line.get_by_role("button", name=action, exact=True).click()
    expect(line).to_be_hidden()
    expect(panel.index).to_have_text("0.250")
    stored = notebook.value("panel.settings()['tables'][0]")
    assert (stored["na_values"], stored["totals"]) == ({"wealth": [9999999]}, "drop")

    panel.upload(path)
    expect(panel.sheet).to_contain_text("'-1' in line 3")
    for seen in ("negative weight", "9999999", "'World'", "pool 2 values"):
        panel.sheet.locator(".lp-doubt", has_text=seen).get_by_role("button").click()
    expect(panel.sheet).to_contain_text("year 2022: 4 of 5 rows used")
    expect(panel.named("na_values")).to_have_value("9999999")
    panel.load()
    assert panel.final() == 0.25

    (tmp_path / "unclear.csv").write_text("a,b,c\n5,8,1\n2,9,7\n6,3,4\n")
    panel.upload(tmp_path / "unclear.csv")
    expect(panel.sheet).to_contain_text("Choose a column for one resource or two")
    expect(panel.button("Load")).to_be_disabled()


def check_totals_are_shared_out_and_brackets_take_midpoints(notebook, panel, tmp_path):
    text = "land,GDP,total wealth,population\nA,2,2,2\nB,20,60,20\nC,6,2,2\nD,60,60,20\n"
    (path := tmp_path / "lands.csv").write_text(text)
    panel.upload(path)
    expect(panel.named("equivalence")).to_be_hidden()
    panel.button("Share them out").click()
    expect(panel.named("size")).to_have_value("population")
    panel.load()
    people = lw.Allocation([[1, 1], [1, 3], [3, 1], [3, 3]], [2, 20, 2, 20])
    assert panel.final() == round(lw.LorenzMap(people).gini(), 3)
    expect(panel.root).to_contain_text("Each row counts as “population” people who share")

    panel.button("Columns…").click()
    panel.named("equivalence").select_option("0.5")
    panel.load()
    assert notebook.value("panel.allocation.values[0, 0].item()") == pytest.approx(2**0.5)

    path.write_text("income,wealth\nunder $500,1\n$500 to $1500,5\n$1500 or more,9\n")
    panel.upload(path)
    panel.button("Use the midpoints").click()
    panel.load()
    assert notebook.value("panel.allocation.values[:, 0].tolist()") == [250, 1000, 1500]


def test_debts_take_any_sigma(lab):
    _, panel = lab("lw.LorenzPanel({'a': range(1, 10), 'b': [*range(1, 9), -20]}, ['a', 'b'])")
    before = panel.final()
    panel.set("sigma2", 2.5)
    assert panel.final() != before
    expect(panel.notice).to_be_hidden()


def test_a_slow_load_can_be_cancelled_and_is_not_reshaped_by_a_playing_slider(lab, tmp_path):
    (tmp_path / "grid.csv").write_text("income,wealth\n1,1\n1,3\n3,1\n3,3\n")
    notebook, panel = lab()
    notebook.execute(
        "import time; solve = panel._catalog.solve_ahead\n"
        "panel._catalog.solve_ahead = lambda *shown: time.sleep(2) or solve(*shown)"
    )
    panel.upload(tmp_path / "grid.csv")
    panel.button("Load").click()
    panel.button("Cancel").click()
    panel.button("Play σ₂").click()
    panel.upload(tmp_path / "grid.csv")
    expect(panel.sheet).to_contain_text("4 of 4 rows used")
    assert notebook.value("panel._dataset") == "lognormal"
    panel.load()
    expect(panel.button("Play σ₂")).to_have_attribute("aria-pressed", "false")
    expect(panel.index).to_have_text("0.250")
    assert panel.final() == round(notebook.value("panel.gini"), 3) == 0.25
