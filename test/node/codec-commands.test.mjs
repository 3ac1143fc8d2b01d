import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { encode } from "../../dist/esm/targets/node/index.mjs";
import { proseBytes } from "../support/data.mjs";
import { CLI, inScratchFolder, runCli } from "../support/environment.mjs";

const text = Buffer.from(proseBytes(70_000));
const packed = Buffer.from(encode("rle", text));

/** A test in a folder with `files`. It gets `run(line)`, `read(name)` and the folder. */
const withFiles = (files, test) => () =>
  inScratchFolder((cwd) => {
    for (const [name, bytes] of Object.entries(files)) fs.writeFileSync(join(cwd, name), bytes);
    const run = (line, input) => runCli(line.split(" "), { cwd, input });
    test(run, (name) => fs.readFileSync(join(cwd, name), "latin1"), cwd);
  });

describe("bitwring encode and decode", () => {
  it(
    "take an empty file there and back, in silence",
    withFiles({ empty: "" }, (run, read) => {
      const silent = { status: 0, stdout: Buffer.alloc(0), stderr: "" };
      expect(run("encode -c huffman empty -o packed")).toEqual(silent);
      expect(run("decode packed -o back")).toEqual(silent);
      expect(read("back")).toBe("");
    }),
  );

  it(
    "use standard streams, and keep a JSON report out of the data",
    withFiles({}, (run) => {
      const { stdout, stderr } = run("encode -c rle - -o - --json", text);
      expect(stdout.equals(packed)).toBe(true);
      expect(JSON.parse(stderr)).toEqual({
        codec: "rle",
        inputBytes: text.length,
        outputBytes: packed.length,
      });
      expect(run("decode - -o -", packed).stdout.equals(text)).toBe(true);
    }),
  );

  it(
    "replace a file only with --force, even the input itself",
    withFiles({ packed, kept: "old" }, (run, read) => {
      const refused = run("decode packed -o kept");
      expect([refused.status, read("kept")]).toEqual([2, "old"]);
      expect(refused.stderr).toBe("bitwring: kept exists; use --force to replace it\n");
      expect(run("decode packed -o packed --force").status).toBe(0);
      expect(read("packed")).toBe(text.toString());
    }),
  );

  it(
    "exit 1 on damage, name the file, and leave the old output as it was",
    withFiles({ cut: packed.subarray(0, -1), kept: "old" }, (run, read, folder) => {
      const { status, stderr } = run("decode cut -o kept --force");
      expect([status, read("kept"), fs.readdirSync(folder)]).toEqual([1, "old", ["cut", "kept"]]);
      expect(stderr).toMatch(/^bitwring: cut: near byte \d+: the checksum does not match.*\n$/);
    }),
  );

  it(
    "stop past --max-output, and leave no file",
    withFiles({ packed }, (run, _, folder) => {
      const { status, stderr } = run("decode packed -o back --max-output 69999");
      expect([status, fs.readdirSync(folder)]).toEqual([1, ["packed"]]);
      expect(stderr).toContain("limit of 69999 bytes");
    }),
  );

  it.each([
    ["encode text -o out", "--codec"],
    ["encode -c rle missing -o out", "cannot read missing: no such file"],
    ["encode -c rle text -o no/out", "cannot write no/out: no such file"],
    ["decode text -o out --max-output 0", "above zero"],
  ])("exit 2 on: %s", (line, cause) =>
    withFiles({ text }, (run, _, folder) => {
      const { status, stderr } = run(line);
      expect([status, fs.readdirSync(folder)]).toEqual([2, ["text"]]);
      expect(stderr).toContain(cause);
      expect(stderr).not.toMatch(/^\s+at /m);
    })(),
  );

  it(
    "take a file far larger than the memory that they use",
    withFiles({ huge: "" }, (_, __, cwd) => {
      const megabytes = 200;
      fs.truncateSync(join(cwd, "huge"), megabytes << 20);
      const reportPeak =
        "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";
      for (const line of [
        "encode -c rle --length-bits 16 huge -o packed --json",
        "decode packed -o /dev/null --json",
      ]) {
        const args = ["--import", reportPeak, CLI, ...line.split(" ")];
        const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
        expect(Object.values(JSON.parse(stdout))).toContain(megabytes << 20);
        expect(Number(stderr) / 1024).toBeLessThan(0.8 * megabytes);
      }
    }),
  );
});
