import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { parse } from "acorn";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatterScript } from "../../dist/esm/targets/host/packets/formatter-script.mjs";
import { decodePacket } from "../../dist/esm/targets/node/index.mjs";
import { anyRows, START_TIME } from "../sensor/rows.mjs";
import { randomBytes } from "../support/data.mjs";
import { runInterpreter, withQuickJs } from "../support/engines.mjs";
import { hasTools, inScratchFolder, ROOT, runCli } from "../support/environment.mjs";
import { anyLink, packetsOf, send } from "./packets.mjs";

const formatterOf = (options) =>
  formatterScript(options, (form) => readFileSync(join(ROOT, `dist/formatter/${form}.js`), "utf8"));

/** Some of these engines have typed arrays, and ES5.1 has none. */
const AS_ES5 = `(function (global) {
  Object.getOwnPropertyNames(global).forEach(function (name) {
    if (/\\d.*Array$|^(ArrayBuffer|DataView|Buffer)$/.test(name)) global[name] = undefined;
  });
})(this);`;

const servers = {
  QuickJS: { run: (script) => withQuickJs((evaluate) => evaluate(`${script};0`)) },
  Duktape: { tool: "duk", run: (script) => runInterpreter("duk", [], script) },
  MuJS: { tool: "mujs", run: (script) => runInterpreter("mujs", [], script) },
};

/** What the host makes of a packet, in a formatter's terms. */
function expectedOf(packet, options) {
  try {
    return { data: decodePacket(packet, options), warnings: [], errors: [] };
  } catch ({ message }) {
    return { warnings: [], errors: [message] };
  }
}

const WEATHER = {
  names: ["time", "celsius", "volts"],
  time: true,
  resolution: [1, 0.01, 0.005],
  compact: true,
  packetSize: 51,
};
const NAMES = ['"};throw 1;//', "a\\\n\u2028</script>", "__proto__", "constructor", "°C ${x} $&"];

describe.each(Object.entries(servers))("on %s", (_, { tool, run }) => {
  const test = it.skipIf(tool && !hasTools(tool));
  /** Each job is options and payloads. A function keeps each script's names apart. */
  async function decodeAll(jobs) {
    const calls = jobs.map(
      ([options, payloads]) => `(function () {${formatterOf(options)}
        ${JSON.stringify(payloads)}.forEach(function (bytes) {
          print(encodeURIComponent(JSON.stringify(decodeUplink({ bytes: bytes, fPort: 1 }))));
        });
      })();`,
    );
    const lines = await run(AS_ES5 + calls.join("\n"));
    return lines.map((line) => JSON.parse(decodeURIComponent(line)));
  }
  const payloadsOf = (rows, options) => packetsOf(rows, options).map((packet) => [...packet]);

  test("gives named, scaled values", async () => {
    const rows = [
      [START_TIME, 21.374, 3.3012],
      [START_TIME + 600_000, -0.07, null],
    ];
    const counts = { channels: 2, decimals: [0, 2] };
    const results = await decodeAll([
      [WEATHER, payloadsOf(rows, WEATHER)],
      [counts, payloadsOf([[7, 2137]], counts)],
    ]);
    expect(results.map(({ data }) => data.rows)).toEqual([
      [
        { time: START_TIME, celsius: 21.37, volts: 3.3 },
        { time: START_TIME + 600_000, celsius: -0.07, volts: null },
      ],
      [{ column1: 7, column2: 21.37 }],
    ]);
  });

  test("agrees with the host on good and bad packets of both forms", async () => {
    const checked = fc.sample(anyRows, { seed: 3, numRuns: 12 }).map(({ channels, rows }, at) => ({
      options: { channels, packetSize: 51, maxError: at % 3 },
      rows,
    }));
    const jobs = [...fc.sample(anyLink, { seed: 3, numRuns: 30 }), ...checked].map(
      ({ options, rows }, seed) => {
        const good = send(rows, options).packets.slice(0, 6);
        const bad = [0, 1, 5, options.packetSize, options.packetSize + 1].map((length) =>
          randomBytes(length, seed),
        );
        return [options, [...good, ...bad].map((packet) => [...packet])];
      },
    );
    const expected = jobs.flatMap(([options, payloads]) =>
      payloads.map((bytes) => expectedOf(bytes, options)),
    );
    expect(await decodeAll(jobs)).toEqual(expected);
    expect(new Set(expected.map(({ errors }) => errors.length)).size).toBe(2);
  });

  test("keeps names as text", async () => {
    const options = { names: NAMES, compact: true };
    const [{ data }] = await decodeAll([[options, payloadsOf([[0, 1, 2, 3, 4]], options)]]);
    expect(Object.entries(data.rows[0]).sort(([, a], [, b]) => a - b)).toEqual(
      NAMES.map((name, at) => [name, at]),
    );
  });

  test("gives errors, and throws nothing, for what is no payload", async () => {
    const results = await decodeAll([[WEATHER, [null, [], [256], ["1"], Array(52).fill(1)]]]);
    expect(results.flatMap(({ errors }) => errors)).toEqual([
      "the packet is empty",
      "the packet is empty",
      "the payload is not a list of bytes",
      "the payload is not a list of bytes",
      "the packet has 52 bytes, but packetSize is 51",
    ]);
  });
});

it.each([true, false])(
  "is ASCII and ES5, in a quarter of the limit, with compact: %s",
  (compact) => {
    const names = Array.from({ length: 30 }, (_, at) => `Température numéro ${at}`);
    const script = formatterOf({
      names,
      compact,
      packetSize: 222,
      resolution: 0.01,
      maxError: 0.1,
    });
    expect(script).toMatch(/^[\n -~]*$/);
    expect(script.length).toBeLessThanOrEqual(40_960 / 4);
    expect(parse(script, { ecmaVersion: 5 }).body.at(-1).id.name).toBe("decodeUplink");
  },
);

describe("the command", () => {
  const runWith = (text, output = "out.js") =>
    inScratchFolder((cwd) => {
      writeFileSync(join(cwd, "options.json"), text);
      const result = runCli(["formatter", "options.json", "-o", output], { cwd });
      return { ...result, script: result.status ? "" : readFileSync(join(cwd, output), "utf8") };
    });

  it("writes a script from options that Windows has saved", () => {
    const { script } = runWith(Buffer.from(`\ufeff${JSON.stringify(WEATHER)}`, "utf16le"));
    const [bytes] = packetsOf([[5, 1.5, 3]], WEATHER);
    const { data } = runInNewContext(`${script};decodeUplink(input)`, { input: { bytes } });
    expect(JSON.stringify(data)).toBe(
      '{"firstRow":0,"rowModulus":8192,"rows":[{"time":5,"celsius":1.5,"volts":3}]}',
    );
  });

  it.each(
    [
      ["{ channels: 1 }", "options.json: give the encoder's options as JSON"],
      ["[]", "options.json: give the encoder's options as JSON"],
      ['{"channels": 1, "compakt": true}', "options.json: unknown option compakt"],
      ['{"names": ["a", "a"]}', 'two channels are named "a"'],
      [JSON.stringify({ names: ["x".repeat(40_000)] }), "The Things Stack allows 40960"],
      ['{"channels": 1}', "end its name in .js", "out.py"],
    ].map(([text, message, output]) => ({ text, message, output })),
  )("says: $message", ({ text, message, output }) => {
    expect(runWith(text, output)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
