import assert from "node:assert/strict";
import { test } from "node:test";
import { read, type TypedTable, withPasted } from "../src/activities/typed-table";

const EMPTY: TypedTable = [["", "income", "wealth"]];
const reading = (text: string) => read(withPasted(EMPTY, text), ".");

test("a bad cell is named by its row and column, and keeps its text", () => {
  for (const text of [
    "12k",
    "1,2,3",
    "1200³",
    "-4",
    "($4)",
    "−$4",
    "1e999",
    "0x10",
    "1 2",
    "-",
    "",
  ]) {
    const draft = withPasted(EMPTY, `Ada\t1\t2\nBo\t3\t${text}\nCy\t4\t5`);
    const places = read(draft, ".").faults.map(({ row, column }) => [row, column]);
    assert.deepEqual([places, draft[2][2]], [[[2, 2]], text], text);
  }
  assert.match(reading("0\t1\n0\t2").faults[0].message, /Nobody has any income/);
});

test("1,234 follows the table's other amounts, and is asked about where they say nothing", () => {
  assert.deepEqual(reading("1,234\t1\n2,5\t2").people[0], [1.234, 1]);
  assert.deepEqual(reading("1,234\t1.5\n25\t2").people[0], [1234, 1.5]);
  const draft = withPasted(EMPTY, "1,234\t1\n25\t2");
  assert.deepEqual([read(draft, ",").people[0][0], read(draft, ".").ambiguous], [1.234, "1,234"]);
});

test("mixed currencies, mixed marks and a total are remarked on", () => {
  const { doubts, faults } = reading("Ada\t$1\t1.5\nBo\t€2\t2,5\nTotal\t3\t4");
  assert.deepEqual(faults, []);
  assert.match(doubts.join(" "), /mixes \$ and €.*mixes decimal.*“Total”/);
});

test("tabs, semicolons, commas and spaces all separate, with the names first or last", () => {
  for (const text of [
    "Name\tpay\tland\r\nAda L\t1,5\t2\r\n\t\t\r\nBo\t3\t4\r\n",
    "\tpay\tland\t\nAda L\t1.5\t2\t\nBo\t3\t4\t",
    "pay;land;who\n1,5;2;Ada L\n3;4;Bo",
    'name,pay,land\n"Ada\nL","1,5",2\nBo,3,4',
    "name pay land\nAda L 1,5 2\nBo 3 4",
  ]) {
    const { people, labels, names } = reading(text);
    assert.equal(
      JSON.stringify([people, labels, names]),
      '[[[1.5,2],[3,4]],["Ada L","Bo"],["pay","land"]]',
      text,
    );
  }
});

test("a table replaces the rows, a column fills them, and too much changes nothing", () => {
  const three = withPasted(EMPTY, "A\t1\t2\nB\t3\t4\nC\t5\t6");
  assert.equal(String(withPasted(three, "7\t8\n9\t10", 1, 0).slice(1)), ",7,8,,9,10");
  assert.equal(withPasted(three, "1,5\n\n2,5", 1, 2).slice(1).join("|"), "A,1,1,5|B,3,|C,5,2,5");
  assert.equal(read(withPasted(EMPTY, "1\t2\n".repeat(200)), ".").people.length, 200);
  assert.throws(() => withPasted(three, "1\t2\n".repeat(201)), /201 people/);
  assert.throws(() => withPasted(three, "A\t1\t2\t3"), /4 columns/);
});
