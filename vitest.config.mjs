import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.mjs"],
    setupFiles: ["test/support/seed.mjs"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Node loads the built files itself, so that tests run exactly what is shipped.
    server: { deps: { external: [/\/dist\//] } },
  },
});
