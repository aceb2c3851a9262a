/** For `tests/data/test_numerals.py`: texts in, and their amounts under each decimal mark out. */

import { readFileSync } from "node:fs";
import { amountWith } from "../src/activities/amounts";

const texts: string[] = JSON.parse(readFileSync(0, "utf8"));
const amounts = texts.map((text) => [amountWith(text, "."), amountWith(text, ",")]);
process.stdout.write(JSON.stringify(amounts));
