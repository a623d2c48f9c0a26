/** Spreadsheets skip white space, and some take the full-width signs too. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?([eE][-+]?\d+)?$/;

/** A CSV cell with one of these goes in quotes. In some locales a spreadsheet splits at semicolons. */
export const QUOTED_CHARACTERS = '",;\t\r\n';

/** Whether a spreadsheet would run this text. An apostrophe before it keeps it text. */
export function isFormula(text: string): boolean {
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text);
}
