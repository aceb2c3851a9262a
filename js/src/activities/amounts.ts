/**
 * Amounts as spreadsheets show them, with currency signs, thousands marks and decimal commas.
 * `tests/data/test_numerals.py` holds this to Python's `numerals.py`.
 */

export type Mark = "." | ",";

export const MARKS: Mark[] = [".", ","];
export const LOCAL_MARK: Mark = (0.5).toLocaleString().includes(",") ? "," : ".";
const CURRENCY =
  "(?:US|CA|AU|NZ|HK|MX|[ACRS])?\\$|[¢-¥֏৳฿₠-₿円元원]|zł|Kč|Ft|lei|руб\\.?|(?:[Kk]r|Fr|Rs|Rp)\\.?" +
  "|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|RUB|TRY" +
  // Next to a digit, these are more likely part of a label, such as COP26.
  "|\\b(?:AED|ARS|BDT|BGN|CLP|COP|EGP|GHS|HKD|IDR|ILS|ISK|KES|MAD|MYR|NGN|PEN|PHP|PKR|RON|RSD|SAR" +
  "|SGD|THB|TWD|UAH|VND|KSh|RM|R|S/|TL|[Ee]uros?|EUROS?|eur|usd|gbp|[Dd]ollars?)(?![\\w.,])";
const AFFIX = `((?:[-+() ]|${CURRENCY}){0,8})`;
const WRITTEN = new RegExp(
  `^${AFFIX}([.,]?\\d(?:[\\d.,' ]*\\d)?[.,]?)([eE][-+]?\\d{1,3})?( ?%)?${AFFIX}$`,
);
const ACCOUNTING_ZERO = new RegExp(`^(?:(?:${CURRENCY}) ?-|- ?(?:${CURRENCY}))$`);
const CURRENCIES = new RegExp(CURRENCY, "g");
/** What may stand before and after the digits, once spaces and the currency are gone. */
const SIGNS: Record<string, number> = { "|": 1, "+|": 1, "-|": -1, "|-": -1, "(|)": -1 };
// India groups by two above the thousands.
const DIGITS = {
  ".": /^(?:\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^(?:\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*)(?:,\d*)?$/,
};

function plain(text: string): string {
  // Superscripts and fractions would turn into plain digits: 12¹ is not 121.
  if (/\p{No}/u.test(text)) return "";
  const visible = text.normalize("NFKC").replace(/[\u200b\u200e\u200f\ufeff]/g, "");
  return visible.replace(/[−–‐]/g, "-").replaceAll("’", "'").replace(/\s+/g, " ").trim();
}

/** The amount if `mark` is the decimal mark, or null if the text then makes no sense. */
export function amountWith(text: string, mark: Mark): number | null {
  if (ACCOUNTING_ZERO.test(plain(text))) return 0;
  const [, before, digits, power = "", percent, after] = WRITTEN.exec(plain(text)) ?? [];
  if (!digits || !DIGITS[mark].test(digits)) return null;
  const around = `${before}|${after}`;
  const signs = around.replace(CURRENCIES, "").replaceAll(" ", "");
  // "12,-" is twelve and no cents.
  const sign = SIGNS[/[.,]$/.test(digits) ? signs.replace(/\|-$/, "|") : signs];
  if (around.match(CURRENCIES)?.[1]) return null;
  const bare = digits.replace(/\D/g, (character) => (character === mark ? "." : ""));
  const value = (sign * Number(bare + power)) / (percent ? 100 : 1);
  return Number.isFinite(value) ? value + 0 : null;
}

/** With either decimal mark. Where both make sense, `usual` settles it. */
export function amountOf(text: string, usual = LOCAL_MARK): number | null {
  return amountWith(text, usual) ?? amountWith(text, other(usual));
}

export const isAmount = (text: string) => amountOf(text) !== null;
const other = (mark: Mark) => (mark === "." ? "," : ".");

/** The decimal marks that some of the texts cannot be read without. */
export function marksShown(texts: string[]): Mark[] {
  return MARKS.filter((mark) =>
    texts.some((text) => amountWith(text, other(mark)) === null && amountWith(text, mark) !== null),
  );
}

/** Such as "1,234", which is a thousand times more in London than in Paris. */
export function isAmbiguous(text: string): boolean {
  return amountOf(text, ".") !== amountOf(text, ",");
}

export function currenciesOf(texts: string[]): string[] {
  const signs = texts.filter(isAmount).flatMap((text) => plain(text).match(CURRENCIES) ?? []);
  return [...new Set(signs)];
}
