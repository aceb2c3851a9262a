/** Amounts as spreadsheets show them, with currency signs, thousands marks and decimal commas. */

export type Mark = "." | ",";

const MARKS: Mark[] = [".", ","];
const CODES = Intl.supportedValuesOf("currency").join("|");
const SIGN = `[A-Z]{0,3}\\p{Sc}|${CODES}|(?:[Kk]r|Fr|Rs|Rp|zł|Kč|Ft|lei|руб|R)\\.?|円|元|원|[Ee]uros?`;
const CURRENCY = new RegExp(`^([-+]?) ?(${SIGN})|(${SIGN})$`, "u");
const FORMS = { ".": formWith("."), ",": formWith(",") };

/** A sign, the whole part, the decimals and a power of ten. */
function formWith(mark: Mark): RegExp {
  const thousands = `[ '’${mark === "." ? "," : "."}]`;
  // India groups by two above the thousands.
  const whole = `\\d*|[1-9]\\d{0,2}(?:${thousands}\\d{2,3})*${thousands}\\d{3}`;
  return new RegExp(`^([-+]?) ?(${whole})(?:[${mark}](\\d*))?([eE][-+]?\\d+)?$`);
}

/** The text without its currency sign, and that sign. */
function withoutCurrency(text: string): [string, string] {
  const plain = text.normalize("NFKC").replace(/[−–]/g, "-").trim();
  const signed = plain.replace(/^\((.*)\)$/, "-$1");
  const found = CURRENCY.exec(signed);
  const bare = signed.replace(CURRENCY, "$1").trim();
  // The accounting format shows nothing as "$ -", and a debt as "$ (5)".
  const digits = found && bare === "-" ? "0" : bare.replace(/^\((.*)\)$/, "-$1");
  return [digits.replace(/(\d)[.,]-$/, "$1"), found?.[2] ?? found?.[3] ?? ""];
}

/** The amount if `mark` is the decimal mark, or null if the text then makes no sense. */
export function amountWith(text: string, mark: Mark): number | null {
  const [, sign, before, after = "", power = ""] = FORMS[mark].exec(withoutCurrency(text)[0]) ?? [];
  if (!before && !after) return null;
  const value = Number(`${sign}${before.replace(/\D/g, "")}.${after}0${power}`);
  return Number.isFinite(value) ? value + 0 : null;
}

export function isAmount(text: string): boolean {
  return MARKS.some((mark) => amountWith(text, mark) !== null);
}

/** The decimal marks that some of the texts cannot be read without. */
export function marksShown(texts: string[]): Mark[] {
  const needs = (mark: Mark, other: Mark) =>
    texts.some((text) => amountWith(text, mark) !== null && amountWith(text, other) === null);
  return MARKS.filter((mark) => needs(mark, otherMark(mark)));
}

/** Such as "1,234", which is a thousand times more in London than in Paris. */
export function isAmbiguous(text: string): boolean {
  const [point, comma] = MARKS.map((mark) => amountWith(text, mark));
  return point !== null && comma !== null && point !== comma;
}

export function otherMark(mark: Mark): Mark {
  return mark === "." ? "," : ".";
}

export function currenciesOf(texts: string[]): string[] {
  return [...new Set(texts.map((text) => withoutCurrency(text)[1]))].filter(Boolean);
}
