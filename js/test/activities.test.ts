import assert from "node:assert/strict";
import { test } from "node:test";
import { read, type TypedTable, withPasted, withRoles } from "../src/activities/typed-table";
import { plainText } from "../src/upload/plain-text";

const EMPTY: TypedTable = { cells: [["", "income", "wealth", ""]] };
const reading = (text: string) => read(withPasted(EMPTY, text));

test("a bad cell is named by its row and column, and keeps its text", () => {
  for (const text of ["12k", "1,2,3", "1200³", "1e999", "0x10", "1 2", "-", ""]) {
    const draft = withPasted(EMPTY, `Ada\t1\t2\nBo\t3\t${text}\nCy\t4\t5`);
    const places = read(draft).faults.map(({ row, column }) => [row, column]);
    assert.deepEqual([places, draft.cells[2][2]], [[[2, 2]], text], text);
  }
  assert.match(reading("0\t1\n0\t2").faults[0].message, /“income” adds up to 0 or less/);
});

test("1,234 follows the table's other amounts, and is asked about where they say nothing", () => {
  assert.deepEqual(reading("1,234\t1\n2,5\t2").typed.rows[0], [1.234, 1]);
  assert.deepEqual(reading("1,234\t1.5\n25\t2").typed.rows[0], [1234, 1.5]);
  const draft = withPasted(EMPTY, "1,234\t1\n25\t2");
  assert.deepEqual(
    [read({ ...draft, mark: "," }).typed.rows[0][0], read(draft).ambiguous],
    [1.234, "1,234"],
  );
});

test("mixed currencies, mixed marks and a total are remarked on", () => {
  const { doubts, faults } = reading("Ada\t$1\t1.5\nBo\t€2\t2,5\nTotal\t3\t4");
  assert.deepEqual(faults, []);
  assert.match(doubts.join(" "), /mixes \$ and €.*mixes decimal.*Row 3 looks like a total/);
  assert.match(reading("1\n2\n4\n7").doubts[0], /Row 4 looks like a total/);
});

test("tabs, semicolons, commas and spaces all separate, with the names first or last", () => {
  for (const text of [
    "Name\tpay\tland\r\nAda L\t1,5\t2\r\n\t\t\r\nBo\t3\t4\r\n",
    "\tpay\tland\t\nAda L\t1.5\t2\t\nBo\t3\t4\t",
    "pay;land;who\n1,5;2;Ada L\n3;4;Bo",
    'name,pay,land\n"Ada\nL","1,5",2\nBo,3,4',
    "name pay land\nAda L 1,5 2\nBo 3 4",
  ]) {
    const { rows, labels, names } = reading(text).typed;
    assert.equal(
      JSON.stringify([rows, labels, names]),
      '[[[1.5,2],[3,4]],["Ada L","Bo"],["pay","land"]]',
      text,
    );
  }
});

test("a table replaces the rows, a column fills them, and too much changes nothing", () => {
  const three = withPasted(EMPTY, "A\t1\t2\nB\t3\t4\nC\t5\t6");
  const rowsOf = ({ cells }: TypedTable) => cells.slice(1).join("|");
  assert.equal(rowsOf(withPasted(three, "7\t8\n9\t10", 1, 0)), ",7,8,|,9,10,");
  assert.equal(rowsOf(withPasted(three, "1,5\n\n2,5", 1, 2)), "A,1,1,5,|B,3,,|C,5,2,5,");
  assert.equal(rowsOf(withPasted(three, "7\n8")), ",7,,|,8,,");
  assert.equal(reading("1\t2\n".repeat(5000)).typed.rows.length, 5000);
  assert.throws(() => withPasted(three, "1\t2\n".repeat(5001)), /5,001 rows/);
  assert.throws(() => withPasted(three, "a,b\n1,2\n1,200,3"), /Line 3 has more cells/);
});

test("one column is one resource, whatever its commas", () => {
  for (const text of [
    "pay\n1200,5\n30,25",
    "1200,5\n30,25 €",
    '"1,200.5"\n30.25',
    "1 200.5\n30.25",
  ]) {
    assert.deepEqual(reading(text).typed.rows, [[1200.5], [30.25]], text);
  }
  assert.deepEqual(reading("pay,land\n3,\n4,").typed.names, ["pay"]);
  assert.match(reading("12,5\n30,25").doubts[0], /split in two/);
});

test("ids, weights and debts are found, and whatever is left out is named", () => {
  const text = "Survey\nid,age,loan,town,income,wgt\n7,30,(5),A,10,2\n9,40,20,B,30,1\n4,50,1,C,1,0";
  const { typed, doubts } = reading(text);
  assert.equal(
    JSON.stringify([typed.names, typed.rows, typed.weights]),
    '[["loan","income"],[[-5,10],[20,30]],[2,1]]',
  );
  assert.match(typed.notes.join(" "), /2 of 3 rows used, weighted by “wgt”.*weight of 0.*debts/);
  assert.deepEqual(doubts, ["The title “Survey” is left out.", "Not used: id, age."]);
  const chosen = read(
    withRoles(withPasted(EMPTY, text), [
      [1, 1],
      [2, -1],
    ]),
  ).typed;
  assert.deepEqual([chosen.names, chosen.rows], [["age"], [[30], [40]]]);
  assert.deepEqual(reading(",pay\n0,5\n1,7").typed.rows, [[5], [7]]);
});

test("a file may be in UTF-16 or cp1252, and anything but a table is refused", async () => {
  const textOf = (bytes: Uint8Array, name = "a.csv") =>
    plainText(new File([new Uint8Array(bytes)], name));
  const wide = Buffer.from("\ufeffZoë;5", "utf16le");
  for (const bytes of [wide, Buffer.from(wide).swap16(), Buffer.from("Zoë;5", "latin1")]) {
    assert.equal(await textOf(bytes), "Zoë;5");
  }
  for (const [text, name] of [["PK\x03\x04"], ['[{"a": 1}]'], ["1,2", "a.xlsx"]]) {
    await assert.rejects(textOf(Buffer.from(text), name), /Save it as CSV, or use the notebook/);
  }
});
