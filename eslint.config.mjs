import { builtinModules } from "node:module";
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import { importDirection } from "./tools/lint/layers.mjs";

const message = "This code also runs without Node.";

export default typescript.config(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  {
    // Programs that run on a device, or in an engine under test.
    files: ["**/*.js"],
    languageOptions: {
      ecmaVersion: 5,
      sourceType: "script",
      globals: {
        ...globals.es2015,
        ...Object.fromEntries(
          "bitwring require print console setInterval setTimeout clearInterval getTime Bangle Bluetooth E NRF Device"
            .split(" ")
            .map((name) => [name, "readonly"]),
        ),
      },
    },
    rules: { "no-unused-vars": ["error", { caughtErrors: "none" }] },
  },
  {
    files: ["targets/espruino/apps/**"],
    languageOptions: {
      globals: Object.fromEntries(
        "atob btoa clearTimeout exports g global load WIDGETS"
          .split(" ")
          .map((name) => [name, "readonly"]),
      ),
    },
  },
  // These tests have functions that run in a browser.
  {
    files: ["test/web/**", "test/bench/sections/viewer.mjs"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // A const enum is how device code names constants, which may well be equal.
      "@typescript-eslint/no-duplicate-enum-values": "off",
      "@typescript-eslint/no-require-imports": ["error", { allow: ["^(Storage|Flash)$"] }],
    },
  },
  {
    files: ["{src,targets}/**/*.ts"],
    plugins: { layers: { rules: { "import-direction": importDirection } } },
    rules: { "layers/import-direction": "error" },
  },
  {
    files: ["targets/{host,web}/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          paths: builtinModules.map((name) => ({ name, message })),
          patterns: [{ regex: "^node:", message }],
        },
      ],
      "no-restricted-globals": ["error", { name: "Buffer", message }, { name: "process", message }],
      "@typescript-eslint/no-restricted-types": ["error", { types: { Buffer: message } }],
    },
  },
);
