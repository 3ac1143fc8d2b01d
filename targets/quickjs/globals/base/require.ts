// `require`, `Modules`, and the compiling of code that a program loads as it runs.

import type { Callback, Kit } from "./kit";

export function installRequire(kit: Kit): void {
  const { port, controls, libraries } = kit;
  const factories: Record<string, Callback> = Object.create(null);
  const loaded: Record<string, { exports: unknown }> = Object.create(null);

  function run(name: string, factory: Callback): void {
    const exports = {};
    const module = (loaded[name] = { exports });
    // A module may also set `exports` itself, which its function returns.
    const replaced = factory.call(exports, exports, module);
    if (module.exports === exports && replaced !== undefined) module.exports = replaced as object;
  }

  function require(name: string): unknown {
    if (!loaded[name] && !factories[name] && !libraries[name]) port.compileModule(`${name}`);
    if (!loaded[name] && factories[name]) run(name, factories[name]);
    if (loaded[name]) return loaded[name].exports;
    if (libraries[name]) return libraries[name];
    throw new Error(`Module ${name} not found`);
  }

  controls.addModule = (name, factory) => void (factories[name] = factory);
  controls.runModule = (name) => void require(name);
  kit.define(kit.globals, {
    require,
    Modules: {
      getCached: () => Object.keys(loaded),
      removeCached: (name: string) => void delete loaded[name],
      removeAllCached: () => Object.keys(loaded).forEach((name) => delete loaded[name]),
      addCached(name: string, source: string | Callback) {
        const body = typeof source === "string" ? source : `(${source}).call(this)`;
        run(
          name,
          kit.inFlash(
            () => new Function("exports", "module", `${body}\n;return exports`),
          ) as Callback,
        );
      },
    },
  });

  Object.assign(kit.helpers, {
    /** Wraps the argument of `eval`. The reserve stays open while the text is compiled. */
    code(text: unknown) {
      if (typeof text !== "string") return text;
      port.openReserve();
      const prepared = port.prepareCode(JSON.stringify(text));
      if (prepared !== undefined) return JSON.parse(prepared);
      port.closeReserve();
      return text;
    },
    compiled: () => port.closeReserve(),
  });
}
