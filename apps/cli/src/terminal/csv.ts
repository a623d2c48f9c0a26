import {
  ExactNumber,
  QUOTED_CHARACTERS,
  cellText,
  isFormula,
  type Cell,
  type Row,
} from '@tripline/api/internal';

const NEEDS_QUOTES = new RegExp(`[${QUOTED_CHARACTERS}]|^$`);

function field(cell: Cell): string {
  const text = cellText(cell);
  if (cell === null || Number.isFinite(cell) || cell instanceof ExactNumber) return text;
  const inert = isFormula(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A record that a spreadsheet will not run. It is never blank, since readers skip those. */
export function csvRecord(row: Row): string {
  return row.map(field).join(',') || '""';
}
