// The ways out of a log: CSV, JSON Lines, a time range and a choice of columns.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { csvChunks } from "../../dist/esm/targets/host/table/write-csv.mjs";
import { pack, unpack } from "../../dist/esm/targets/node/index.mjs";
import { START_TIME } from "../sensor/rows.mjs";
import { inScratchFolder, ROOT, runCli } from "../support/environment.mjs";
import { damaged, log, wrapped } from "./logs.mjs";

const csvOf = (rows, ...rest) => String(Buffer.concat([...csvChunks(rows, ...rest)]));

describe("CSV", () => {
  it("is read back by another parser", () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a é,"\r\n=😀') });
    const table = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }));
    fc.assert(fc.property(table, (rows) => void expect(parse(csvOf(rows, true))).toEqual(rows)));
  });

  it.each([
    ...["-67 dBm", "-3.2°C", "+5V", "-9.81 m/s^2", "-12 dB(A)", "-1.5e-3 A", "-5%RH", "-0x1F"],
    ...["-5", "+.5", "-1e3", "-5%", "-05:30", "-1 130", "-33.86, 151.21", "-$5.00", "-inf"],
    ...["-", "--", "=", "=====", "--- restart ---", "a=1", "\tnote"],
  ])("leaves %j as it is", (cell) => {
    expect(parse(csvOf([[cell]]))).toEqual([[cell]]);
  });

  it.each([
    ...["=1+1", "=A1", "+A1", "-A1", "@SUM(A1)", "-2+3", "-1 -2", "-1e5/A1", "-5%+A1", '=""'],
    ...["-2+3+cmd|' /C calc'!A0", "-1 dBm+cmd|x!A0", '-1 HYPERLINK("x")', " =1", "\t=1", "＝1+1"],
  ])("guards %j", (cell) => {
    expect(parse(csvOf([[cell]]))).toEqual([[`'${cell}`]]);
  });

  it("says how many cells it guarded, and where", () => {
    const input = pack("rssi,note\n-67 dBm,ok\n-70 dBm,=1+1\n-71 dBm,@x\n");
    const guarded = runCli(["unpack", "-", "-o", "-"], { input });
    expect([guarded.status, String(guarded.stdout), guarded.stderr]).toEqual([
      0,
      "rssi,note\n-67 dBm,ok\n-70 dBm,'=1+1\n-71 dBm,'@x\n",
      expect.stringMatching(/apostrophe .* 2 cells .* row 3, column 2 .*--verbatim/),
    ]);
    expect(runCli(["unpack", "-", "-o", "-", "--verbatim"], { input }).stderr).toBe("");
  });
});

describe("JSON Lines", () => {
  const jsonl = (csv, options) => unpack(pack(csv), { format: "jsonl", ...options });

  it("has numbers as numbers, with all their digits, and text as text", () => {
    const csv = 'a,b,c\n1.50,007,=x\n+.5,,"say ""hi"""\n123456789012345678901234,1e-3,NA\n';
    expect(jsonl(csv).split("\n")).toEqual([
      '{"a":1.50,"b":"007","c":"=x"}',
      '{"a":0.5,"b":null,"c":"say \\"hi\\""}',
      '{"a":123456789012345678901234,"b":1e-3,"c":"NA"}',
      "",
    ]);
  });

  it("gives each column a key of its own, and leaves out titles and empty lines", () => {
    const lines = jsonl("Plot 7\nx,x,x_2,\n1,2,3,4\n\n5,6,7,8\n9\n5,6,7,8\n").trimEnd().split("\n");
    expect(lines.slice(0, 3).map((line) => JSON.parse(line))).toEqual([
      { x: 1, x_3: 2, x_2: 3, column4: 4 },
      { x: 5, x_3: 6, x_2: 7, column4: 8 },
      { x: 9, x_3: null, x_2: null, column4: null },
    ]);
  });

  it("is always JSON", () => {
    const cell = fc.string({ unit: fc.constantFrom(...'019.eE+- x"\\') });
    const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
    fc.assert(
      fc.property(fc.array(cell, { minLength: 1 }), (cells) => {
        const csv = `n,cell\n1,1\n${cells.map((each) => `1,${quoted(each)}\n`).join("")}`;
        const lines = unpack(pack(csv, { delimiter: ",", decimal: "point" }), { format: "jsonl" });
        const values = lines
          .trimEnd()
          .split("\n")
          .slice(1)
          .map((line) => JSON.parse(line).cell);
        values.forEach((value, at) =>
          expect(value ?? "").toBe(typeof value === "number" ? Number(cells[at]) : cells[at]),
        );
      }),
      { numRuns: 50 },
    );
  });
});

describe("a choice of rows and columns", () => {
  const lines = unpack(log).split("\n");
  const [from, to] = [START_TIME + 800, START_TIME + 1600];

  it.each([
    [from, to],
    [new Date(from), new Date(to)],
    ["2025-12-17T19:33:20.8", "2025-12-17 20:33:21.600+01:00"],
  ])("keeps a board's rows from %j up to %j", (start, end) => {
    expect(unpack(log, { from: start, to: end })).toBe(
      `${[lines[0], ...lines.slice(11, 21)].join("\n")}\n`,
    );
  });

  it.each([
    [
      "date",
      ["13/03/2025 23:00", "14/03/2025 09:00", "15/03/2025 00:00"],
      "2025-03-14",
      "2025-03-15",
    ],
    ["Time (s)", [0.1, 0.2, 0.3], 0.2, "0.3"],
    ["time", ["11:00:00", "12:30:00", "13:00:00"], "12:00", "13:00"],
    ["epoch", [1766000000, 1766000001, 1766000002], "2025-12-17T19:33:21Z", 1766000002],
  ])("reads the range as a packed table's %s has it", (name, cells, start, end) => {
    const table = pack(`${name},x\n${cells.map((cell) => `${cell},1\n`).join("")}`);
    expect(unpack(table, { from: start, to: end })).toBe(`${name},x\n${cells[1]},1\n`);
  });

  it("takes columns by name or number, in the order given, with their units", () => {
    const table = pack('Plot 7\ntime,"x,y",Z\ns,mV,mA\n1,2,3\n2,3,4\n3,4,5\n');
    expect(unpack(table, { columns: ["z", "x,y", 1], from: 3 })).toBe(
      'Z,"x,y",time\nmA,mV,s\n5,4,3\n',
    );
    expect(unpack(table, { columns: ["Z,1"], format: "jsonl", to: 2 })).toBe('{"Z":3,"time":1}\n');
  });

  it.each([
    [log, { columns: ["amps"] }, /no column "amps", only "time", "volts", "°C"/],
    [log, { from: "yesterday" }, /--from needs a time such as/],
    [log, { to: "2025-02-30" }, /--to needs a time such as/],
    [log, { from: to, to: from }, /before/],
    [log, { format: "xml" }, /csv or jsonl/],
    [pack("x,y\n5,1\n3,2\n4,1\n"), { from: 1 }, /need a log with times/],
    [pack("Time (s),y\n1,1\n2,2\n"), { from: "2025-01-01" }, /no dates/],
  ])("refuses a choice that cannot be met (%#)", (bytes, options, message) => {
    expect(() => unpack(bytes, options)).toThrow(message);
  });
});

describe("the unpack command", () => {
  const withFiles = (files, work) =>
    inScratchFolder((cwd) => {
      for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
      work((line) => runCli(["unpack", ...line.split(" ")], { cwd }), cwd);
    });

  it("writes the format that the output's name asks for, or refuses", () =>
    withFiles({ "a.bwr": log }, (run, cwd) => {
      const choice = `--columns time --columns °C --from ${START_TIME} --to ${START_TIME + 1}`;
      expect(run(`a.bwr -o out.jsonl ${choice}`).status).toBe(0);
      const expected = `{"time":${START_TIME},"°C":-5.0}\n`;
      expect(readFileSync(join(cwd, "out.jsonl"), "utf8")).toBe(expected);
      expect(String(run(`a.bwr -o - --format jsonl ${choice}`).stdout)).toBe(expected);
      for (const wrong of [
        "out.xlsx",
        "out.json",
        "out.csv --format jsonl",
        "out.csv --columns 9",
      ]) {
        expect(run(`a.bwr -o ${wrong}`).status, wrong).toBe(2);
        expect(existsSync(join(cwd, wrong.split(" ")[0]))).toBe(false);
      }
    }));

  it("exits 0 for a ring that has wrapped, and joins downloads", () =>
    withFiles({ "log.1": wrapped, "log.2": log, "hurt.bwr": damaged, "x.txt": "x" }, (run) => {
      expect(run("log.1 -o -")).toMatchObject({
        status: 0,
        stderr: expect.stringMatching(/rows 1 to/),
      });
      const joined = run("log.1 hurt.bwr log.2 -o -");
      expect([joined.status, joined.stderr, String(joined.stdout)]).toEqual([0, "", unpack(log)]);
      expect(run("log.1 x.txt -o -")).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/x.txt: /),
      });
    }));

  it("takes a board's files as the Web IDE saves them", () => {
    const cwd = join(ROOT, "test/frozen/files/version-1");
    const { file, pages, gives } = JSON.parse(readFileSync(join(cwd, "index.json"))).find(
      ({ by }) => by === "pull",
    );
    const { status, stdout } = runCli(["unpack", ...pages.toReversed(), "-o", "-"], { cwd });
    expect([status, String(stdout)], file).toEqual([0, readFileSync(join(cwd, gives), "utf8")]);
  });
});
