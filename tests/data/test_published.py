"""Synthetic files in the layouts that offices, surveys and programs publish."""

import gzip
import io
import struct
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import rdata

import lorenz_widget as lw
from lorenz_widget import DataWarning, InputError, read_table
from lorenz_widget.data import ChoiceNeeded, load_table, propose, select_rows
from lorenz_widget.data.files import limits
from tests.data.forms import write_sheets, write_zip

ROWS = 40
WEIGHTS = (
    "ASECWT PWGTP WGTP PERWT HHWT WTFINL hwgt hpopwgt pwgt rb050 DB090 PB040 HW0010 finalwgt "
    "population pop weight wgt wt pweight sampwt dweight anweight pspwght wtssall FINLWT21 "
    "MARSUPWT "
    "WPFINWGT WTMEC2YR hhrf hv005 fexp Gewicht pondération survey_weight x42001 HSUP_WGT PWSSWGT"
)


def load(text, **options):
    return load_table(io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options)


def survey(layout):
    """A name's suffix gives its values: $ amounts, # a serial number, ? a code, ! a flag."""
    rng = np.random.default_rng(0)
    kinds = {
        "$": lambda: rng.lognormal(9, 1, ROWS).round(),
        "#": lambda: 7000 + 3 * np.arange(ROWS),
        "?": lambda: rng.integers(1, 6, ROWS),
        "!": lambda: rng.integers(0, 2, ROWS),
        "@": lambda: rng.integers(1950, 2020, ROWS),
        "~": lambda: np.arange(ROWS) % 5 + 1,
    }
    return pd.DataFrame({name[:-1]: kinds[name[-1]]() for name in layout.split()})


@pytest.mark.parametrize(
    ("layout", "expected"),
    [
        (
            "SERIAL# MONTH? CPSID$ ASECFLAG! ASECWTH$ REPWT1$ STATEFIP? HHINCOME$ PERNUM? ASECWT$ "
            "AGE$ INCTOT$ INCWAGE$ VALUEH$",
            "INCTOT VALUEH ASECWT None",
        ),
        (
            "SERIALNO# PUMA$ WGTP1$ WGTP2$ WGTP3$ WGTP4$ ADJINC$ WGTP$ FHINCP! FINCP$ HINCP$ VALP$",
            "HINCP VALP WGTP None",
        ),
        ("hid# inum~ hpopwgt$ nhhmem? hitotal$ dhi$ haf$ dnw$", "dhi dnw hpopwgt inum"),
        (
            "SA0010# IM0100~ wr0001$ HW0010$ DA1110$ DA3001$ DI2000$ DN3001$",
            "DI2000 DN3001 HW0010 IM0100",
        ),
        ("HB030# HY020_F! HY010$ HY020$ DB090$", "HY020 HY010 DB090 None"),
        ("hhid# age$ NetWealth$ hh_income$ wgt$", "hh_income NetWealth wgt None"),
        ("v1# v2@ v3! v4? v5$ v6$", "v5 v6 None None"),
        ("person_id$ age$ x$ y$", "x y None None"),
        ("height$ weight$", "height weight None None"),
        ("pay$ growth$ wt1$ wt2$ wt3$ wt4$", "pay growth None None"),
    ],
)
def test_guesses(layout, expected):
    guess = propose(survey(layout))
    assert " ".join(map(str, (*guess.columns, guess.weights, guess.implicate))) == expected
    assert guess.sure == 2


def test_names_of_weights():
    table = survey("income$ wealth$ w$")
    names = WEIGHTS.split()
    assert [propose(table.rename(columns={"w": name})).weights for name in names] == names


@pytest.mark.parametrize("layout", ["a$ b$ c$", "sex? region? x$", "income$ age$ id#"])
def test_a_poor_guess_warns(layout):
    assert propose(survey(layout)).sure < 2
    with pytest.warns(DataWarning, match="mere guess"):
        lw.LorenzPanel(survey(layout))


def test_the_world_bank(tmp_path):
    places = [("Aruba", "ABW"), ("Arab World", "ARB"), ("Channel Islands", "CHI"), ("Chad", "TCD")]
    rows = [
        f'"{name}","{code}","GDP per capita","NY.GDP.PCAP.CD","","{k}1.5","{k}25.5","{k}7.25","",'
        for k, (name, code) in enumerate(places, 1)
    ]
    top = '\ufeff"Data Source","WDI",\n\n"Last Updated Date","2026-01-28",\n\n'
    names = '"Country Name","Country Code","Indicator Name","Indicator Code",'
    names += '"1960","2021","2022","2023","2024",'
    files = {"Metadata_Country_API.csv": "a,b\n", "API_NY.csv": top + "\n".join([names, *rows])}
    write_zip(tmp_path / "API.zip", files)
    guess = propose(load_table(tmp_path / "API.zip"))
    assert (guess.columns, guess.sure) == (("2022", "2023"), 2)
    (doubt,) = select_rows(guess.table, guess.columns).doubts()
    assert "'Arab World', in line 7" in doubt.seen


def test_our_world_in_data():
    places = ["Africa,", "Kosovo,OWID_KOS", "Namibia,NAM", "Peru,PER", "World,OWID_WRL"]
    rows = [f"{p},{y},{k}{y}.5,{k}.25,{k}00" for k, p in enumerate(places, 1) for y in (1820, 2022)]
    text = "Entity,Code,Year,GDP per capita,Life expectancy,Population (historical)\n"
    guess = propose(load(text + "\n".join(rows)))
    assert guess.columns == ("GDP per capita", "Life expectancy")
    assert (guess.weights, guess.group) == ("Population (historical)", "Year")
    assert [
        doubt.remedy for doubt in select_rows(guess.table, guess.columns, guess.weights).doubts()
    ] == [
        {"totals": "drop"},
        {"group": "Year", "show": "2022"},
    ]


def test_eurostat():
    text = (
        "freq,unit,geo\\TIME_PERIOD\t2022 \t2023 \n"
        "A,EUR,AT\t27844 b\t31443 p\nA,EUR,EL\t9520 \t: @C\n"
        "A,EUR,EU27_2020\t19083 e\t20350 ep\nA,EUR,NA\t: z\t8570.5 \n"
    )
    with pytest.warns(DataWarning, match="flagged.* 2 rows of '2022'"):
        table = read_table(io.BytesIO(gzip.compress(text.encode())))
    assert table["geo"].tolist() == ["AT", "EL", "EU27_2020", "NA"]
    np.testing.assert_equal(table["2023"].to_numpy(), [31443, np.nan, 20350, 8570.5])
    assert select_rows(table, "2022", missing="drop").report.total_rows == [2]
    assert load(text, na_values=["b", "20350 ep"]).frame.count().tolist()[-2:] == [2, 2]


@pytest.mark.parametrize("separator", ",;\t")
def test_census_tables(separator):
    rows = [
        ["GEO_ID", "NAME", "B19013_001E", "B19013_001M", "B25077_001E", "B25077_001M"],
        [
            "Geography",
            "Area",
            "Estimate!!Median household income",
            "Margin of Error!!Median income",
        ],
        ["14US01", "Tract 1", "2,500-", "***", "2,000,000+", "***"],
        ["14US02", "Tract 2", "61250", "7021", "-", "**"],
        ["14US03", "Tract 3", "250,000+", "***", "310400", "20511"],
    ]
    rows[1] += ["Estimate!!Median home value", "Margin of Error!!Median home value"]
    guess = propose(load(pd.DataFrame(rows).to_csv(index=False, header=False, sep=separator)))
    chosen = select_rows(guess.table, guess.columns, missing="drop")
    assert chosen.values.tolist() == [[2500, 2_000_000], [250_000, 310_400]]
    assert "in 2 rows of 'B19013_001E'" in chosen.doubts()[0].seen


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["500-", "20", "900"], [-500, 20, 900]),
        (["500-", "700-", "900"], [-500, -700, 900]),
        (["<500", "800", "5000 or more"], [500, 800, 5000]),
        (["1", "2", "5+"], [1, 2, "5+"]),
        (["<1000", "1000-5000", "5000+"], ["<1000", "1000-5000", "5000+"]),
        (["12 [p]", "13*", "14"], [12, 13, 14]),
    ],
)
def test_marks(cells, expected):
    assert load("a,b\n" + "".join(f"{cell},1\n" for cell in cells)).frame["a"].tolist() == expected


def test_a_questionnaire():
    top = (
        "StartDate,Progress,Duration (in seconds),LocationLatitude,Q1,Q2,Q3,Q4\n"
        "Start Date,Progress,Duration (in seconds),Latitude,Your age?,"
        '"What do you\nearn?",Savings?,Rate us\n'
        + ",".join(f'"{{""ImportId"":""QID{k}""}}"' for k in range(8))
    )
    rows = [f"\n2026-03-02 10:00,100,{k}7,5{k}.1,2{k},{k}1000,{k}500,{k}" for k in range(1, 5)]
    guess = propose(load(top + "".join(rows)))
    assert (guess.columns, guess.sure, len(guess.table.frame)) == (("Q2", "Q3"), 2, 4)
    assert guess.table.place(0) == "line 5"


@pytest.mark.parametrize(
    ("top", "names"),
    [
        ("country,1800,1900,2000,2100", "country|1800|1900|2000|2100"),
        ("Town,Pay,,Debt,\n,mean,top,gross,net", "Town|Pay mean|Pay top|Debt gross|Debt net"),
        ("Who,2020,1960,1990,1975", "Who|2020|1960|1990|1975"),
        ("Town,2020,,2021,\n,Pay,Debt,Pay,Debt", "Town|2020 Pay|2020 Debt|2021 Pay|2021 Debt"),
        (",Pay,,Debt,\nTown,2020,2021,2020,2021", "Town|Pay 2020|Pay 2021|Debt 2020|Debt 2021"),
        (
            "Town,Pay,Pay,Debt,Debt\n,2020,2021,2020,2021",
            "Town|Pay 2020|Pay 2021|Debt 2020|Debt 2021",
        ),
        (
            "Town,Pay,Debt,Rent,Tax\n,2020,2020,2020,2020",
            "Town|Pay 2020|Debt 2020|Rent 2020|Tax 2020",
        ),
        (
            ",Men,Men,All,All\n,Pay,Debt,Pay,Debt\nTown,,,,",
            "Town|Men Pay|Men Debt|All Pay|All Debt",
        ),
        (
            "My title,,,,\nTown,2020,,,2021\n,Pay,,Debt,Pay\n,mean,top,mean,mean",
            "Town|2020 Pay mean|2020 Pay top|2020 Debt mean|2021 Pay mean",
        ),
    ],
)
def test_headers(top, names, tmp_path):
    text = f"{top}\nA,11,12,13,14\nB,21,22,23,24\nC,31,32,33,34"
    write_sheets({"t": [line.split(",") for line in text.split("\n")]}, tmp_path / "book")
    for table in (load(text), load_table(tmp_path / "book")):
        assert ("|".join(table.frame), len(table.frame), table.doubts) == (names, 3, [])


def test_years_over_abbreviated_amounts_or_over_wages():
    assert load("country,2020\nPeru,6.1k\nChad,650\nQatar,1.2M").frame["2020"].sum() == 1_206_750
    assert load("Ann,1990,2020\nBob,1500,2500\nEve,900,3100").doubts[0].option == "header"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a,b\n1,2\nx,4\n5,6", 3),
        ("Title\r\n\r\na;b\r\nEUR;EUR\r\n1;2\r\n\r\n;\r\nx;4\r\n5;6\r\n\r\nSource: me", 8),
        ('sep=,\na,b,c\n1,2,"two\nlines"\n\nx,4,\n5,6,', 6),
        ("a,b\n1,2\na,b\nx,4\n5,6", 4),
    ],
)
def test_an_error_names_the_line_of_the_file(text, line):
    with pytest.raises(InputError, match=f"'x' in line {line}\\."):
        select_rows(load(text), ["a", "b"])


def test_an_error_names_the_row_of_the_sheet(tmp_path):
    rows = [[None], ["Title"], ["a", "b"], [1, 2], [None], ["x", 4], [5, 6]]
    write_sheets({"t": rows}, tmp_path / "book")
    with pytest.raises(InputError, match=r"'x' in row 6\."):
        lw.Allocation.from_frame(tmp_path / "book", ["a", "b"])


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp932", "都道府県 所得 資産 北海道 青森県 沖縄県"),
        ("cp932", "名前 年収 貯蓄 ソニー 佐藤 鈴木"),
        ("euc_jp", "都道府県 所得 資産 北海道 青森県 沖縄県"),
        ("gbk", "地区 收入 财富 北京 上海 广东"),
        ("gbk", "姓名 工资 存款 张伟 王芳 李娜"),
        ("gbk", "id 收入 b x y z"),
        ("big5", "縣市 所得 財富 臺北市 高雄市 花蓮縣"),
        ("big5", "姓名 薪資 存款 許功蓋 陳怡君 林志明"),
        ("cp949", "지역 소득 자산 서울 부산 대구"),
        ("cp1252", "Ärzte Größe Île l’été São Ñuñoa"),
        ("cp1251", "Регион Доход Богатство Москва Тула Омск"),
    ],
)
def test_code_pages(encoding, words):
    *names, a, b, c = words.split()
    table = load(f"{','.join(names)}\r\n{a},1,2\r\n{b},3,4\r\n{c},5,6".encode(encoding)).frame
    assert [*table, *table.iloc[:, 0]] == words.split()


@pytest.mark.parametrize("write", [pyreadstat.write_dta, pyreadstat.write_sav])
def test_a_stray_byte_in_a_label(write, tmp_path):
    table = pd.DataFrame({"town": [1, 2], "who": ["Łucja", "Zoë"]})
    labels = {"variable_value_labels": {"town": {1: "Z#rich", 2: "Genève"}}}
    write(table, str(path := tmp_path / "old"), **labels)
    path.write_bytes(path.read_bytes().replace(b"Z#rich", b"Z\xfcrich"))
    with pytest.warns(DataWarning, match="Zürich"):
        read = read_table(path)
    assert [*read["town (label)"], *read["who"]] == ["Zürich", "Genève", "Łucja", "Zoë"]


def test_an_old_stata_file_in_chinese(tmp_path):
    table = pd.DataFrame({"v1": [1.5, 2], "v2": [3, 4]})
    table.to_stata(path := tmp_path / "old", version=114, variable_labels={"v2": "########"})
    path.write_bytes(path.read_bytes().replace(b"########", "家庭收入".encode("gbk")))
    assert load_table(path).labels == {"v2": "家庭收入"}


def test_labels_guide_the_guess_in_a_sas_transport_file(tmp_path):
    labels = ["Rent", "Total income", "Net worth", "Final weight"]
    table = survey("V1$ V2$ V3$ V4$")
    pyreadstat.write_xport(table, str(tmp_path / "t"), column_labels=labels)
    guess = propose(load_table(tmp_path / "t"))
    pd.testing.assert_frame_equal(guess.table.frame, table)
    assert (guess.columns, guess.weights) == (("V2", "V3"), "V4")


@pytest.mark.parametrize("options", [{}, {"compression": "xz"}, {"file_format": "ascii"}])
def test_r_files(options, tmp_path, monkeypatch):
    table = pd.DataFrame(
        {"a": [1.5, np.nan], "n": pd.array([None, 2], "Int32"), "f": pd.Categorical(["é", None])}
    )
    rdata.write_rds(one := tmp_path / "one", table, **options)
    pd.testing.assert_frame_equal(read_table(one), table.astype({"n": float}))
    rdata.write_rda(many := tmp_path / "many", {"x": table, "y": table[["a"]], "k": 3}, **options)
    with pytest.raises(ChoiceNeeded, match="several tables: 'x', 'y'"):
        read_table(many)
    assert list(read_table(many, member="y")) == ["a"]
    monkeypatch.setattr(limits, "MAX_ROWS", 1)
    with pytest.raises(InputError, match="too large"):
        read_table(one)


def test_an_r_sequence_is_measured_before_it_is_expanded():
    def symbol(name):
        return struct.pack(">iii", 1, 0x40009, len(name)) + name

    node, nothing = struct.pack(">i", 2), struct.pack(">i", 254)
    data = b"X\n" + struct.pack(">iiii", 3, 0x40200, 0x30500, 5) + b"UTF-8" + struct.pack(">i", 238)
    data += node + symbol(b"compact_intseq") + node + symbol(b"base")
    data += node + struct.pack(">iii", 13, 1, 13) + nothing
    with pytest.raises(InputError, match="too large"):
        load(data + struct.pack(">iiddd", 14, 3, 6e6, 1, 1) + nothing)


def test_an_ods_that_is_too_large_is_called_so(tmp_path):
    write_sheets({"t": [["a", "b"], [1, 2]]}, tmp_path / "book", "odf")
    with zipfile.ZipFile(tmp_path / "book") as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    block = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value="1" '
        'table:number-columns-repeated="200" office:value-type="float"/></table:table-row>'
    )
    parts["content.xml"] = parts["content.xml"].replace("</table:table>", block + "</table:table>")
    write_zip(tmp_path / "large", parts)
    with pytest.raises(InputError, match="too large"):
        read_table(tmp_path / "large")
