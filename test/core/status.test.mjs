import { expect, it } from "vitest";
import * as library from "../../dist/esm/src/index.mjs";
import { statusMessage } from "../../dist/esm/targets/node/index.mjs";
import { Status } from "../../src/core/status";
import { bitwring, engines } from "../support/engines.mjs";

const statuses = Object.fromEntries(Object.entries(Status).filter(([name]) => isNaN(name)));

it("exports every status by name, and has words for each", () => {
  expect(statuses).toMatchObject({ DONE: 0, TRUNCATED: -1, BAD_VALUE: -9, FULL: -14 });
  expect({ ...library }).toMatchObject(statuses);
  expect(bitwring).toMatchObject(statuses);
  for (const status of Object.values(statuses))
    expect(statusMessage(status)).not.toMatch("unknown");
});

for (const [name, engine] of Object.entries(engines)) {
  it.skipIf(!engine.available)(`names a codec's error on ${name}`, async () => {
    const lines = await engine.run(`var input = new bitwring.Ring(4);
      input.write([5, 1]);
      input.close();
      print(new bitwring.PackbitsDecoder().run(input, new bitwring.Ring(9)) === bitwring.TRUNCATED);`);
    expect(lines).toEqual(["true"]);
  });
}
