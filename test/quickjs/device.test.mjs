import { describe, expect, it } from "vitest";
import { createDevice, simulate, sweepPowerCuts } from "../../dist/esm/targets/quickjs/index.mjs";
import { textOf } from "./support.mjs";

describe("a device", () => {
  const counter = `var s = require("Storage"), count = s.readJSON("count") || 0;
    setInterval(function () { if (++count % 10 === 0) s.writeJSON("count", count); }, 1000);
    Bluetooth.on("data", function (text) { Bluetooth.write(text + count); });
    E.on("kill", function () { s.writeJSON("count", count); });`;

  it("is stepped by its test", async () => {
    const device = await createDevice({ program: counter, startTime: 0 });
    device.advance(12_500);
    expect([device.now, device.evaluate("count")]).toEqual([12_500, 12]);
    device.send("n=");
    expect(device.packets.map(textOf)).toEqual(["n=12"]);
    device.cutPower();
    expect([device.evaluate("[count]"), textOf(device.storage.count)]).toEqual([[10], "10"]);
    device.advance(1000);
    const { boots, storage } = device.finish();
    expect([boots, textOf(storage.count)]).toEqual([2, "11"]);
    expect(() => device.advance(1)).toThrow("shut down");
  });

  it("throws when its program fails, but outlives a bad expression", async () => {
    await expect(createDevice({ program: "null.x;" })).rejects.toThrow("TypeError");
    const device = await createDevice({ program: "setTimeout(function () { null.x; }, 9);" });
    expect(() => device.evaluate("nothing")).toThrow("ReferenceError");
    device.advance(8);
    expect(() => device.advance(1)).toThrow("TypeError");
  });

  it("talks to another over a lossy link, on one clock", async () => {
    const asker = await createDevice({
      program: `var trips = [], asked; setInterval(function () { asked = Date.now(); Device.send([1]); }, 100);
        Device.on("packet", function () { trips.push(Date.now() - asked); });`,
    });
    const echo = await createDevice({ program: 'Device.on("packet", Device.send);', seed: 2 });
    asker.connect(echo, { packetLoss: 0.2, latencyMs: 7 });
    echo.advance(50_050);
    const trips = asker.evaluate("trips");
    expect([asker.now, new Set(trips)]).toEqual([echo.now, new Set([14])]);
    expect(trips.length / 500).toBeCloseTo(0.8 * 0.8, 1);
  });
});

describe("a sweep", () => {
  const saving = (names) => `var s = require("Storage"), names = ${JSON.stringify(names)}, turn = 0;
    var saved = Math.max.apply(0, names.map(function (name) { return (s.readJSON(name, 1) || [0])[0]; }));
    setInterval(function () { s.writeJSON(names[turn++ % names.length], [turn + saved]); }, 100);`;
  const options = {
    durationMs: 1000,
    storage: { a: "[1]", b: "[1]" },
    check: (device) => expect(device.evaluate("saved")).toBeGreaterThan(0),
  };

  it("names the first cut that fails, which can be run again", async () => {
    const program = saving(["a"]);
    const { ok, failures, failedCut } = await sweepPowerCuts({ ...options, program });
    expect([ok, failedCut]).toEqual([false, { step: 1, during: "file header" }]);
    expect(failures).toEqual([expect.stringMatching(/step 1 \(file header\).*greater than 0/)]);
    const faults = { powerCutAtStep: failedCut.step };
    const again = await simulate({ program, storage: options.storage, durationMs: 100, faults });
    expect(Object.keys(again.storage)).toEqual(["b"]);
  });

  it("passes a program that keeps two copies, at every step", async () => {
    const program = saving(["a", "b"]);
    const { steps } = (await simulate({ program, durationMs: 1000, storage: options.storage }))
      .flash;
    expect(await sweepPowerCuts({ ...options, program, every: "step" })).toEqual({
      ok: true,
      failures: [],
      cuts: steps,
      possibleCuts: steps,
    });
  });

  it("draws the same sample for the same seed", async () => {
    const sampled = async (seed) => {
      const steps = [];
      const checkEnd = ({ boots }, cut) => steps.push(cut.step) && boots === 2;
      const sweep = { ...options, program: saving(["a", "b"]), sample: 5, seed, checkEnd };
      expect(await sweepPowerCuts(sweep)).toMatchObject({ ok: true, cuts: 5 });
      return steps;
    };
    expect(await sampled(1)).toEqual(await sampled(1));
    expect(await sampled(1)).not.toEqual(await sampled(2));
  });

  it("does not pass when it tests nothing", async () => {
    await expect(sweepPowerCuts({ program: "" })).rejects.toThrow("check");
    expect((await sweepPowerCuts({ ...options, program: "" })).failures).toEqual([
      expect.stringContaining("never wrote"),
    ]);
  });
});
