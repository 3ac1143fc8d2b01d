import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { surfaceLines } from "./surface.mjs";

// A name may be added to surface.txt, and is then kept for ever. None may be taken out.
it("exports what was released, and nothing by accident", () => {
  const released = readFileSync(new URL("surface.txt", import.meta.url), "utf8");
  expect(surfaceLines()).toEqual(released.trim().split("\n"));
});
