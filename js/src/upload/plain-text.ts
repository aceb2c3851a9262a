/** The text of a CSV or TSV file, for a page, which has no Python to read anything else. */

const MOST_BYTES = 20e6;
const TEXT_NAME = /\.(csv|tsv|txt|tab|dat)$|^[^.]*$/i;
/** Control characters, or the start of JSON, HTML or XML. */
const NOT_A_TABLE = /[^\P{Cc}\s\x80-\x9f]|^\s*(\[?\s*\{|<[!?a-z])/iu;

export const NOT_CSV = "A page reads only CSV and TSV. Save it as CSV, or use the notebook.";

export async function plainText(file: File): Promise<string> {
  if (!TEXT_NAME.test(file.name)) throw new RangeError(NOT_CSV);
  if (file.size > MOST_BYTES) throw new RangeError("It is too large for a page: use the notebook.");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const start = bytes.subarray(0, 200);
  const zeros = (side: number) => start.filter((byte, k) => !byte && k % 2 === side).length;
  const wide = ["utf-16be", "utf-16le"].find((_, side) => zeros(side) > start.length / 8);
  const decoded = (encoding: string) => new TextDecoder(encoding).decode(bytes);
  let text = decoded(wide ?? "utf-8");
  if (!wide && text.includes("\ufffd")) text = decoded("windows-1252");
  if (NOT_A_TABLE.test(text)) throw new RangeError(NOT_CSV);
  return text;
}
