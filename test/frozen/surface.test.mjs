import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { surfaceLines } from "./surface.mjs";

// `npm run surface` adds a name to surface.txt, and it is then kept for ever.
it("exports what was released, and nothing by accident", () => {
  const released = readFileSync(new URL("surface.txt", import.meta.url), "utf8");
  expect(surfaceLines()).toEqual(released.trim().split("\n"));
});
