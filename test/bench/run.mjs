// `npm run bench` runs every file in sections/; `npm run bench -- NAME...` runs those named.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { corpusPath, hasCorpus } from "../support/environment.mjs";

const sections = readdirSync(new URL("sections", import.meta.url)).map((file) =>
  file.replace(".mjs", ""),
);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : sections;
const unknown = chosen.filter((name) => !sections.includes(name));
if (unknown.length > 0 || !hasCorpus) {
  console.error(hasCorpus ? `Choose from: ${sections.join(", ")}` : `No corpus at ${corpusPath()}`);
  process.exit(2);
}

console.log(`Node ${process.version} on ${cpus()[0].model}`);
if (!process.env.ESPRUINO) console.log("ESPRUINO is not set, so its figures are left out.");
for (const name of chosen) await import(`./sections/${name}.mjs`);
