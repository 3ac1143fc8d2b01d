// `npm run surface` writes the names that were built into surface.txt, unless one has gone.
import { readFileSync, writeFileSync } from "node:fs";
import { surfaceLines } from "./surface.mjs";

const FILE = new URL("surface.txt", import.meta.url);

/** A line is a place, a name there, and that name's members. */
const namesIn = (lines) =>
  lines.flatMap((line) => {
    const [place, name, ...members] = line.split(" ");
    return ["", ...members].map((member) => `${place} ${name} ${member}`.trim());
  });

const lines = surfaceLines();
const now = namesIn(lines);
const before = namesIn(readFileSync(FILE, "utf8").trim().split("\n"));
const gone = before.filter((name) => !now.includes(name));
if (gone.length > 0) {
  console.error(`These are kept for ever, and are missing:\n${gone.join("\n")}`);
  process.exit(1);
}
for (const name of now) if (!before.includes(name)) console.log(`added ${name}`);
writeFileSync(FILE, `${lines.join("\n")}\n`);
