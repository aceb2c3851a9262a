import json
import re

import numpy as np

import lorenz_widget as lw


def page_of(panel, tmp_path):
    panel.to_html(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    return page, json.loads(re.search('id="state">(.*?)</script>', page)[1])


def test_a_lognormal_page_is_small(panel, tmp_path):
    page, state = page_of(panel, tmp_path)
    assert len(page.encode()) < 400_000
    assert (state["_format"], state["rho"]) == (2, 0.6)


def test_a_page_holds_a_summary_of_the_data_on_show_and_no_other(tmp_path):
    rows = np.random.default_rng(0).lognormal(size=(5000, 2))
    panel = lw.LorenzPanel(lw.Allocation(rows, names=["secret", "private"]))
    panel.load(lw.Allocation(rows, names=["</script><b>", "<!--"]))
    page, state = page_of(panel, tmp_path)
    assert "secret" not in page
    source = state["_sources"][state["_source"]]
    assert source["names"] == ["</script><b>", "<!--"]
    assert len(source["points"]["x1"]) < 450
