// The dist folder. A file that is already right is left alone, so a test can run during a build.
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";

const DIST = "dist";

export class Output {
  /** @type {Set<string>} */
  written = new Set();

  /** @param {RegExp} wanted */
  constructor(wanted) {
    this.wanted = wanted;
  }

  /** @param {string} file */
  wants(file) {
    return this.wanted.test(`${DIST}/${file}`);
  }

  /**
   * @param {string} file
   * @param {string | Buffer} content
   */
  write(file, content) {
    const path = resolve(DIST, file);
    this.written.add(path);
    const bytes = Buffer.from(content);
    if (fs.existsSync(path) && fs.readFileSync(path).equals(bytes)) return;
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, bytes, {
      mode: bytes.toString("latin1", 0, 2) === "#!" ? 0o755 : 0o644,
    });
  }
}

/**
 * Removes what an earlier build made and this one did not.
 * @param {Set<string>} written
 */
export function removeAllBut(written, folder = resolve(DIST)) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) removeAllBut(written, path);
    else if (!written.has(path)) fs.rmSync(path);
  }
  if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
}
