// The apps of a checkout of espruino/BangleApps, as the files that its loader would put on a watch.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { modulesIn, requiredNames } from "../../../dist/esm/targets/quickjs/modules.mjs";

const READS_A_SENSOR =
  /Bangle\.(on\(\s*["'`](accel|HRM|HRM-raw|GPS|pressure|mag|step|health)["'`]|get(Accel|Compass|Pressure|GPSFix|StepCount|HealthStatus))/;
const BUILT_IN = ["Layout", "locale", "Storage", "heatshrink", "Flash"];

export class Catalogue {
  /** `moduleFolders` hold the modules that the loader would fetch, such as fonts. */
  constructor(checkout, moduleFolders) {
    this.modules = modulesIn([join(checkout, "modules"), ...moduleFolders]);
    this.apps = readdirSync(join(checkout, "apps")).flatMap((id) => {
      const folder = join(checkout, "apps", id);
      const path = join(folder, "metadata.json");
      return existsSync(path) ? [{ ...JSON.parse(readFileSync(path, "utf8")), folder }] : [];
    });
  }

  /** Those for a Bangle.js 2 whose own program reads a sensor. */
  get sensorApps() {
    return this.apps.filter(
      (app) =>
        app.supports?.includes("BANGLEJS2") && READS_A_SENSOR.test(this.programOf(app)?.text),
    );
  }

  programOf(app) {
    const files = this.#ownFiles(app);
    const name = [`${app.id}.app.js`, `${app.id}.wid.js`].find((each) => files[each]);
    return name && { name, text: String(files[name]) };
  }

  /** Its files, those of the apps that it depends on, and the modules that they name. */
  storageOf(app) {
    const files = {};
    const wanted = new Set([app]);
    for (const each of wanted) {
      Object.assign(files, this.#ownFiles(each));
      for (const [name, kind] of Object.entries(each.dependencies ?? {})) {
        const provider = this.#providerOf(name, kind);
        if (provider) wanted.add(provider);
      }
    }
    const names = new Set(Object.keys(files));
    for (const file of names) {
      for (const name of requiredNames(String(files[file]))) {
        if (files[name] || BUILT_IN.includes(name) || !this.modules.has(name)) continue;
        files[name] = readFileSync(this.modules.get(name));
        names.add(name);
      }
    }
    files["setting.json"] ??= Buffer.from('{"timezone":0,"12hour":false,"timeout":10}');
    return files;
  }

  #providerOf(name, kind) {
    const gives = { module: "provides_modules", widget: "provides_widgets" }[kind];
    const all = this.apps.filter((app) =>
      kind === "app" ? app.id === name : gives ? app[gives]?.includes(name) : app.type === name,
    );
    return all.find((app) => app.default) ?? all[0];
  }

  /** Icons, which the loader makes by running code, are left out. */
  #ownFiles({ storage = [], data = [], folder }) {
    const entries = [...storage, ...data].flatMap(({ name, url, content, evaluate, supports }) => {
      if (evaluate || (supports && !supports.includes("BANGLEJS2"))) return [];
      const path = url && join(folder, url);
      const bytes = path && existsSync(path) ? readFileSync(path) : Buffer.from(content ?? "");
      return bytes.length > 0 ? [[name, bytes]] : [];
    });
    return Object.fromEntries(entries);
  }
}
