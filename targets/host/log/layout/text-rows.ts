// Rows of cells as one text, for what a frame keeps as text.

/* eslint-disable no-control-regex */
const [ESCAPE, NO_CELLS, ROW_END, CELL_END] = "\x10\x1d\x1e\x1f";
const SPECIAL = /[\x10\x1d-\x1f]/g;
const ESCAPED = /\x10(.)/gs;
/** An escaped character is moved up by this, so that it is no longer special. */
const SHIFT = 0x40;

const shifted = (character: string, by: number): string =>
  String.fromCharCode(character.charCodeAt(0) + by);

export function joinTextRows(rows: string[][]): string {
  const escaped = (cell: string): string =>
    cell.replace(SPECIAL, (special) => ESCAPE + shifted(special, SHIFT));
  return rows
    .map((row) => (row.length > 0 ? row.map(escaped).join(CELL_END) : NO_CELLS) + ROW_END)
    .join("");
}

export function splitTextRows(text: string): string[][] {
  const plain = (cell: string): string => cell.replace(ESCAPED, (_, next) => shifted(next, -SHIFT));
  return text
    .split(ROW_END)
    .slice(0, -1)
    .map((row) => (row === NO_CELLS ? [] : row.split(CELL_END).map(plain)));
}
