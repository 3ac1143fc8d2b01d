import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { logInfo, pack, unpack } from "../../../dist/esm/targets/node/index.mjs";
import { encodeRows, frameStarts, noise, timed } from "../../sensor/rows.mjs";
import { CLI, inScratchFolder, ROOT, runCli } from "../../support/environment.mjs";

const lines = noise(3000, 3, 5000).map((row, at) => `${at},${row}`);
const csv = `n,x,y,z\n${lines.join("\n")}\n`;
const log = pack(csv);
const starts = frameStarts(log);

describe("logs from a board", () => {
  it("are written with their names, decimals, times and gaps", () => {
    const bytes = encodeRows(
      timed([
        [2345, -5],
        [NaN, 0],
      ]),
      { time: true, names: ["t", "°C", "Â°F"], decimals: 2 },
    );
    expect(unpack(bytes)).toBe("t,°C,°F\n1766000000000,23.45,-0.05\n1766000000080,,0.00\n");
    expect(unpack(encodeRows([[1, 2]]))).toBe("ch1,ch2\n1,2\n");
  });

  it("keep each channel under its own column when the set changes", () => {
    const recordings = [
      [
        ["a", "b"],
        [1, 2],
      ],
      [
        ["c", "a"],
        [3, 4],
      ],
      [["b"], [5]],
    ];
    const bytes = Buffer.concat(
      recordings.map(([names, row]) => encodeRows([row], { names }, { end: "flush" })),
    );
    expect(unpack(bytes)).toBe("a,b,c\n1,2,\n4,,3\n,5,\n");
    expect(logInfo(bytes)).toMatchObject({ recordings: 3, rows: 3, losses: [] });
  });

  it("can follow a packed table", () => {
    expect(
      unpack(Buffer.concat([pack("Title\nb,a\nx,1\ny,2\n"), encodeRows([[3]], { names: ["a"] })])),
    ).toBe("Title\nb,a\nx,1\ny,2\n,3\n");
  });
});

describe("unpack of a damaged log", () => {
  function survivors(bytes) {
    const { status, stdout, stderr } = runCli(["unpack", "-", "-o", "-"], { input: bytes });
    const [header, ...rows] = String(stdout).trimEnd().split("\n");
    expect([status, header]).toEqual([1, "n,x,y,z"]);
    return { rows, stderr };
  }

  it.each([0, 1, 2])("names the rows of frame %i, and writes all the others", (frame) => {
    const { rows, stderr } = survivors(log.with(starts[frame] + 100, log[starts[frame] + 100] ^ 4));
    const [from, to] = /rows (\d+) to (\d+) are lost/.exec(stderr).slice(1).map(Number);
    expect(rows).toEqual(lines.toSpliced(from - 1, to - from + 1));
    expect(to - from).toBeLessThan(1000);
  });

  it.each([
    ["inside a frame", starts[2] + 9],
    ["between frames", starts[2]],
  ])("says where it was cut %s", (_, length) => {
    const { rows, stderr } = survivors(log.subarray(0, length));
    expect(rows).toEqual(lines.slice(0, rows.length));
    expect(stderr).toContain(`rows from ${rows.length + 1} on are lost`);
  });

  it("throws in the library, unless told what to do", () => {
    const [cut, losses] = [log.subarray(0, -1), []];
    expect(() => unpack(cut)).toThrow(/are lost/);
    expect(csv.startsWith(unpack(cut, { onLoss: (loss) => losses.push(loss) }))).toBe(true);
    expect(losses).toHaveLength(1);
  });
});

describe("the commands", () => {
  it("pack, describe and unpack files, and replace them only with --force", () =>
    inScratchFolder((cwd) => {
      writeFileSync(join(cwd, "in.csv"), csv);
      const run = (line) => runCli(line.split(" "), { cwd });
      expect(run("pack in.csv -o log.bwr --level best").status).toBe(0);
      expect(run("pack in.csv -o log.bwr")).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("--force"),
      });
      expect(JSON.parse(run("info log.bwr --json").stdout)).toMatchObject({
        rows: 3000,
        levels: ["best"],
      });
      expect(run("unpack log.bwr -o out.csv").status).toBe(0);
      expect(readFileSync(join(cwd, "out.csv"), "utf8")).toBe(csv);
      expect(run("unpack in.csv -o none.csv")).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/in.csv: .*no sensor log/),
      });
      expect(run("unpack log.bwr -o none.csv --max-output 100").status).toBe(1);
      expect(run("pack in.csv -o none.csv --frame-size 5").status).toBe(2);
      expect(existsSync(join(cwd, "none.csv"))).toBe(false);
    }));

  it("name an output that cannot be written, as bad usage", () => {
    const { status, stderr } = runCli(["pack", "-", "-o", join(CLI, "out")], { input: csv });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot write .*not a directory/)]);
  });

  it("show the package's version", () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json")));
    expect(String(runCli(["--version"]).stdout)).toBe(`${version}\n`);
  });

  it("report the error that a bound really made, and show the bound", () => {
    const { stdout, stderr } = runCli(
      ["pack", "-", "-o", "-", "--max-error", "8", "--max-error", "z=2"],
      { input: csv },
    );
    expect(stderr).toMatch(/n: exact\n.*x: largest error 8, RMS 4\.\d+\n.*\n.*z: largest error 2,/);
    expect(String(runCli(["info", "-"], { input: stdout }).stdout)).toMatch(/y +0 +8\nz +0 +2/);
  });

  it("stream a file that is larger than their heap", () =>
    inScratchFolder((cwd) => {
      const block = lines.map((line) => `${line},${"long note ".repeat(40)}\n`).join("");
      writeFileSync(join(cwd, "in.csv"), block.repeat(50));
      const run = (line) =>
        spawnSync(process.execPath, ["--max-old-space-size=48", CLI, ...line.split(" ")], { cwd })
          .status;
      expect([run("pack in.csv -o log.bwr"), run("unpack log.bwr -o out.csv")]).toEqual([0, 0]);
      expect(readFileSync(join(cwd, "out.csv")).equals(readFileSync(join(cwd, "in.csv")))).toBe(
        true,
      );
    }));

  it("include the demonstration, which labels its own sample", () => {
    const { status, stdout } = spawnSync("npm", ["start"], { cwd: ROOT, encoding: "utf8" });
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /synthetic[^]*all 9000 values[^]*ratio[^]*bits a value[^]*\d+ of 65536 bytes/,
    );
  });
});
