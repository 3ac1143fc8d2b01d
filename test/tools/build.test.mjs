import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { findEspruinoFaults } from "../../tools/espruino-check.mjs";
import { minifyForDevice } from "../../tools/minify-device.mjs";
import { bundleText, engines, moduleText, runInterpreter } from "../support/engines.mjs";
import { ROOT } from "../support/environment.mjs";

describe("the check of final text", () => {
  it.each([
    ["let a = 1;", "not ES5"],
    ["f(); function f() {}", "function declared after"],
    ["function f(a) { if (a) { var q; } q = 5; }", "hoisting"],
    ["for (function () {}(), i = 0; ; );", "starts with a function"],
    ["a: for (;;) continue a;", "label"],
    ["switch (a) { default: case 1: }", "default before"],
    ["i + (i = 5);", "right operand"],
    ["x = bytes[0] = 300;", "assignment to an element"],
    ["Math.round(x);", "Math.round"],
    ["Math.pow(2, x);", "Math.pow"],
    ["Math.imul(a, b);", "missing built-in"],
    ["bytes.fill(0);", "missing built-in"],
    ["x = 0.1;", "decimal literal"],
  ])("finds the fault in %s", (code, cause) => {
    expect(findEspruinoFaults(code)).toEqual([expect.stringContaining(cause)]);
  });

  it.each([
    "var p = 0; function f() { return ++p; } p += f();",
    "A.prototype.f = function () { this.p++; }; a.p += a.f();",
  ])("fails the build for %s", async (code) => {
    await expect(minifyForDevice(code)).rejects.toThrow("right operand");
  });

  it("finds none in what is shipped", () => {
    const modules = readdirSync(join(ROOT, "dist/espruino")).map((file) =>
      moduleText(file.replace(".js", "")),
    );
    expect([bundleText, ...modules].flatMap(findEspruinoFaults)).toEqual([]);
  });
});

for (const [name, engine] of Object.entries(engines)) {
  it.skipIf(!engine.available)(`rewritten code keeps its meaning on ${name}`, async () => {
    const code = await minifyForDevice(`var q = "global"; (function () {
      function f(a) { if (a) { var q; } q = 5; return later(q) + later(a); function later(x) { return x * 0.3; } }
      print(f(Date.now() < 0 ? 1 : 0) * 10 + " " + q);
    })();`);
    expect(await engine.run(code)).toEqual(["15 global"]);
  });
}

it.skipIf(!process.env.ESPRUINO)("the single bundle loads and runs on Espruino", () => {
  const script = `
    var input = new bitwring.Ring(16), output = new bitwring.Ring(16), bytes = new Uint8Array(2);
    input.write(new Uint8Array([7, 7, 7, 7, 7]), 0, 5);
    input.close();
    print(new bitwring.PackbitsEncoder().run(input, output));
    print(output.read(bytes, 0, 2) + ": " + bytes.join());`;
  expect(runInterpreter(process.env.ESPRUINO, [], bundleText + script)).toEqual(["0", "2: 252,7"]);
});
