import { UsageError } from "../../errors";

function placeOf(wanted: string | number, names: string[]): number {
  const text = String(wanted);
  const loosely = (name: string): string => name.trim().toLowerCase();
  const byName = [
    names.indexOf(text),
    names.findIndex((name) => name !== "" && loosely(name) === loosely(text)),
  ];
  const byNumber = /^\s*\d+\s*$/.test(text) ? Number(text) - 1 : -1;
  const places = typeof wanted === "number" ? [byNumber] : [...byName, byNumber];
  return places.find((place) => place >= 0 && place < names.length) ?? -1;
}

/** The places of columns that are given by name, or by number from 1. "a,b" stands for two. */
export function chooseColumns(wanted: (string | number)[], names: string[]): number[] {
  if (!Array.isArray(wanted) || wanted.length === 0)
    throw new UsageError("columns must be a list of one or more names or numbers");
  return wanted
    .flatMap((each): (string | number)[] =>
      placeOf(each, names) < 0 ? String(each).split(",") : [each],
    )
    .map((each) => {
      const place = placeOf(each, names);
      if (place >= 0) return place;
      const known = names.map((name, column) => (name ? JSON.stringify(name) : column + 1));
      throw new UsageError(
        `the log has no column ${JSON.stringify(each)}, only ${known.join(", ")}`,
      );
    });
}
