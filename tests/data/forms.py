"""Write one table in the forms in which people save tables."""

import csv
import gzip
import io
import random
import zipfile
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
import pandas as pd
import pyreadstat
import xlwt

NUMERIC = ["income", "wealth", "weight"]
MISSING = ["", "NA", "n/a", "N/A", ".", "..", "-", "NaN", "null", "#N/A", "missing", "None", "?"]
MISSING += ["unknown", "(X)", "#DIV/0!", ":", "—"]
TITLES = [
    [],
    [["Household survey"]],
    [["Table 3: income and wealth"], []],
    [["Survey of households", " 2022 edition"], []],
    [["Exported:", "2024-01-31"], ["Year", "2022"], []],
    [["Household survey", "Second wave", "Draft copy"]],
    [[], [], ["# made by a script"]],
]
NOTES = [
    [],
    [[], ["Source: a synthetic survey"]],
    [["Note: amounts are in dollars of 2022"], ["* provisional"]],
    [[], ["Source: a synthetic survey", " 2022"], [], ["All rights reserved"]],
]


def random_table(rng: random.Random) -> pd.DataFrame:
    """The first row's cents settle the decimal mark. Later amounts may be whole or missing."""
    count = rng.choice([2, 3, 8, 40, 260])

    def amounts(signs):
        rest = [
            rng.choice(signs) * round(10 ** rng.uniform(0, 8), rng.choice([0, 2]))
            for _ in range(count - 1)
        ]
        return [rng.randrange(10**6) + 0.25, *rest]

    names = ["Zoë", "José Müller", "NA", "O'Neil", "Lee, Ann", 'the "Boss"', "a;b"]
    table = pd.DataFrame(
        {
            "name": rng.choices(names, k=count),
            "income": amounts([0, 1, 1, 1]),
            "wealth": amounts([-1, 1, 1]),
            "weight": [round(rng.uniform(0.1, 3000), 4) for _ in range(count)],
        }
    )
    table.loc[0, "name"] = "Zoë"
    for row in range(1, count):
        if rng.random() < 0.1:
            table.loc[row, rng.choice(NUMERIC)] = np.nan
    return table[rng.choice([list(table), NUMERIC, [*NUMERIC, "name"]])]


@dataclass
class Style:
    decimal: str
    thousands: str
    currency: str
    negative: str
    missing: str

    @classmethod
    def draw(cls, rng):
        decimal = rng.choice(".,")
        return cls(
            decimal,
            rng.choice(["", "", "," if decimal == "." else ".", " ", "\xa0", "'"]),
            rng.choice(["{}", "{}", "${}", "{} €", "£ {}", "CHF {}", "{} NGN"]),
            rng.choice(["-{}", "-{}", "({})", "{}-"]),
            rng.choice(MISSING),
        )

    def write(self, value):
        if isinstance(value, str):
            return value
        if np.isnan(value):
            return self.missing
        digits = f"{abs(value):,}".removesuffix(".0")
        digits = digits.translate({ord(","): self.thousands, ord("."): self.decimal})
        return (self.negative if value < 0 else "{}").format(self.currency.format(digits))


def dress(table, rng, write):
    """Rows with a title, notes, gaps and respelled names, and whether they include a header."""
    rows = [[write(cell) for cell in row] for row in table.itertuples(index=False)]
    if rng.random() < 0.3:
        rows.insert(rng.randrange(1, len(rows)), [])
    has_header = rng.random() < 0.8
    titles = TITLES[:3]
    if has_header:
        respell = rng.choice([str, str.upper, str.title, " {} ".format])
        rows, titles = [[respell(name) for name in table], *rows], TITLES
    rows = [*rng.choice(titles), *rows, *rng.choice(NOTES)]
    if rng.random() < 0.3:
        rows = [["", *row] if row else row for row in rows]
    if rng.random() < 0.4:
        width = max(map(len, rows)) + rng.randrange(2)
        rows = [[*row, *[""] * (width - len(row))] for row in rows]
    return rows, has_header


def write_text(table, path, rng):
    rows, has_header = dress(table, rng, Style.draw(rng).write)
    separator, line_end = rng.choice(",;\t|"), rng.choice(["\n", "\r\n", "\r"])
    text = io.StringIO(newline="")
    if rng.random() < 0.2:
        text.write(f"sep={separator}{line_end}")
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
    path.write_bytes(text.getvalue().encode(encoding))
    return has_header


def write_sheets(sheets, path, engine="openpyxl"):
    if engine == "xlwt":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for down, row in enumerate(rows):
                for across, cell in enumerate(row):
                    sheet.write(down, across, cell)
        book.save(str(path))
        return
    with path.open("wb") as file, pd.ExcelWriter(file, engine=engine) as writer:
        for name, rows in sheets.items():
            frame = pd.DataFrame(zip_longest(*rows), dtype=object).T
            frame.to_excel(writer, sheet_name=name, header=False, index=False)


def write_workbook(table, path, rng, engine):
    style = Style.draw(rng)

    def as_number(cell):
        return style.missing if pd.isna(cell) else cell

    rows, has_header = dress(table, rng, rng.choice([style.write, as_number]))
    about = {"About": [["A synthetic survey"], ["Version", 2]]} if rng.random() < 0.5 else {}
    write_sheets(about | {"Data": rows}, path, engine)
    return has_header


def write(form, table, path, rng):
    """Write `table` at `path`, perhaps packed. Return whether its columns are named."""
    has_header = True
    if form == "text":
        has_header = write_text(table, path, rng)
    elif form in ("openpyxl", "odf", "xlwt"):
        has_header = write_workbook(table, path, rng, form)
    elif form == "stata":
        table.to_stata(path, write_index=False, version=rng.choice([114, 117, 118]))
    elif form == "spss":
        pyreadstat.write_sav(table, str(path), compress=rng.random() < 0.5)
    else:
        table.to_parquet(path)

    packing, content = rng.choice(["none", "none", "zip", "gzip"]), path.read_bytes()
    if packing == "zip":
        write_zip(path, {"survey/data": content, "README.txt": "Hello", "__MACOSX/._data": "x"})
    elif packing == "gzip":
        path.write_bytes(gzip.compress(content))
    return has_header


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path
