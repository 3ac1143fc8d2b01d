// Installs the package as a user would. It needs the registry, so `npm test` leaves it out.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT, runTool } from "../support/environment.mjs";

const scratch = mkdtempSync(join(tmpdir(), "bitwring-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Without what `npm run` adds, which would lead back to the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_)/.test(name),
  ),
);

function tarball() {
  runTool("npm", ["pack", "--pack-destination", scratch], "", { cwd: ROOT, env });
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );
}

const USE = `
  const packed = host.transcode(new device.LzwEncoder(), new Uint8Array(100));
  const length: number = host.transcode(new device.LzwDecoder(), packed).length;
  simulator
    .simulate({ program: 'print(require("logger").open("log", { channels: 1 }).push([7]))' })
    .then((report) => {
      const csv: string = web.unpack(simulator.storedLog(report.storage, "log"));
      console.log(JSON.stringify([length, report.output, csv]));
    });
  // @ts-expect-error: the types are real.
  export const wrong = () => new device.SensorEncoder({ channels: "3" });`;
const ENTRIES = {
  device: "bitwring",
  host: "bitwring/node",
  web: "bitwring/web",
  simulator: "bitwring/simulator",
};
const importing = (spell) =>
  Object.entries(ENTRIES)
    .map(([name, entry]) => spell(name, entry))
    .join("\n") + USE;

describe.each([
  ["npm pack", tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("installed from %s", (name, source) => {
  const cwd = join(scratch, name.replaceAll(" ", "-"));
  const run = (command, args, input = "") =>
    Buffer.from(runTool(command, args, input, { cwd, env })).toString();
  const write = (file, text) => writeFileSync(join(cwd, file), text);

  beforeAll(() => {
    mkdirSync(cwd);
    write("package.json", "{}");
    run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source()]);
  }, 400_000);

  it("has the command line", () => {
    const bitwring = (...args) => run(join(cwd, "node_modules/.bin/bitwring"), args);
    write("in.csv", "a,b\n1,2.5\n2,2.75\n");
    write("app.js", 'print(typeof require("lzw-encoder").LzwEncoder)');
    bitwring("pack", "in.csv", "-o", "in.bwr");
    expect(bitwring("unpack", "in.bwr", "-o", "-")).toBe("a,b\n1,2.5\n2,2.75\n");
    expect(bitwring("view", "in.bwr", "-o", "-")).toContain('data-name="in.bwr"');
    expect(JSON.parse(bitwring("sim", "app.js", "--json")).output).toEqual(["function"]);
    expect(JSON.parse(bitwring("analyze", "in.csv", "--json")).kind).toBe("log");
  });

  it("can be imported and required, with types", () => {
    write(
      "esm.mts",
      importing((name, entry) => `import * as ${name} from "${entry}";`),
    );
    write(
      "cjs.cts",
      importing((name, entry) => `import ${name} = require("${entry}");`),
    );
    const nodeTypes = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
    const tsc = join(ROOT, "node_modules/.bin/tsc");
    run(tsc, ["--strict", "--module", "node16", ...nodeTypes, "esm.mts", "cjs.cts"]);
    for (const file of ["esm.mjs", "cjs.cjs"]) {
      expect(JSON.parse(run(process.execPath, [file]))).toEqual([100, ["0"], "ch1\n7\n"]);
    }
  });

  it("gives a bundler only the codec that is imported", async () => {
    write("one.mjs", 'export { PackbitsEncoder } from "bitwring";');
    const lib = { entry: "one.mjs", formats: ["es"], fileName: "one" };
    await build({ root: cwd, logLevel: "silent", build: { lib, minify: false } });
    const bundle = readFileSync(join(cwd, "dist/one.mjs"), "utf8");
    expect(bundle.match(/(?<=class )\w+/g)).toEqual(["StreamCodec", "PackbitsEncoder"]);
  });
});
