import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/package/*.check.mjs"], testTimeout: 120_000 },
});
