// The shape of the source tree: see docs/architecture.md. ESLint holds the order of the layers.
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, it } from "vitest";
import { importsOf } from "../../tools/steps/sources.mjs";

/** About a dozen: what a reader takes in at a glance. */
const MOST_FILES = 13;

const sources = ["src", "targets", "tools"]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => `${root}/${name}`))
  .filter((path) => /\.(ts|mjs|js)$/.test(path));
const imports = sources.flatMap((from) => importsOf(from).map((to) => [from, to]));

/** The imports that lie on a cycle, where `groupOf` says which files count as one. */
function importsOnCycles(edges, groupOf) {
  const between = edges.filter(([from, to]) => groupOf(from) !== groupOf(to));
  function reachedFrom(start) {
    const reached = new Set([start]);
    for (const group of reached) {
      for (const [from, to] of between) if (groupOf(from) === group) reached.add(groupOf(to));
    }
    return reached;
  }
  const groups = new Set(between.map(([, to]) => groupOf(to)));
  const reach = new Map([...groups].map((group) => [group, reachedFrom(group)]));
  return between
    .filter(([from, to]) => reach.get(groupOf(to)).has(groupOf(from)))
    .map((edge) => edge.join(" -> "));
}

/** Counts all that lies under one folder at `depth` as one. */
const folderAt = (depth) => (path) => posix.dirname(path).split("/").slice(0, depth).join("/");

describe("the source tree", () => {
  it.each([1, 2, 3, 4, 5])("has no cycle between the folders at depth %i", (depth) => {
    expect(imports.length).toBeGreaterThan(sources.length);
    expect(importsOnCycles(imports, folderAt(depth))).toEqual([]);
  });

  it(`has no folder of more than ${MOST_FILES} files`, () => {
    const folders = sources.map((path) => posix.dirname(path));
    const sizes = [...new Set(folders)].map((folder) => [
      folder,
      folders.filter((other) => other === folder).length,
    ]);
    expect(sizes.filter(([, size]) => size > MOST_FILES)).toEqual([]);
  });
});

it("finds a cycle through three folders, and one between a folder and its child", () => {
  const edges = (text) => text.split(" ").map((edge) => edge.split(">"));
  const cycles = (text) => importsOnCycles(edges(text), folderAt(2));
  expect(cycles("a/1>b/1 b/2>c/1 c/2>a/2 c/2>d/1")).toHaveLength(3);
  expect(cycles("a/1>a/b/1 a/b/2>a/2")).toHaveLength(2);
  expect(cycles("a/1>b/1 a/1>c/1 b/1>c/1")).toEqual([]);
});
