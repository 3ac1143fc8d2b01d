import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import { ROOT, runTool } from "../support/environment.mjs";

const pages = readdirSync(join(ROOT, "docs"), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`)
  .concat("README.md");
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe.each(pages)("%s", (page) => {
  const examples = [...textOf(page).matchAll(/^```js( board)?\n(.*?)^```/gms)];

  examples.forEach(([, isForBoard, code], index) => {
    it(`has a working example ${index + 1}`, async () => {
      if (isForBoard) {
        const sensor = { rows: Array(200).fill([21.5]) };
        const { failures, flash } = await simulate({ program: code, sensor });
        expect([failures, flash.writtenBytes > 0]).toEqual([[], true]);
        return;
      }
      const printed = runTool(process.execPath, ["--input-type=module"], code, { cwd: ROOT });
      // A comment after `console.log` is the line that it prints.
      const promised = code.match(/(?<=^console\.log\(.*\); \/\/ ).*/gm) ?? [];
      expect(Buffer.from(printed).toString().split("\n")).toEqual(expect.arrayContaining(promised));
    });
  });

  it("links only to what is there", () => {
    const broken = [...textOf(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
