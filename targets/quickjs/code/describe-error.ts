// Puts what a program threw into words, with the user's own line.

import { type NodeOf, Tree } from "../check/tree";

/** The text that QuickJS ran under a name, and what to call it. */
export type SourcesOf = (name: string) => { name: string; text: string; isOurs?: boolean }[];

interface Place {
  label: string;
  text: string;
  offset: number;
  isOurs?: boolean;
}

const MOST_QUOTED = 60;

function placesIn(stack: string, sourcesOf: SourcesOf): Place[] {
  return [...stack.matchAll(/^\s*at (?:.*? \()?(.+?):(\d+)(?::(\d+))?\)?$/gm)].flatMap(
    ([, file, line, column = "1"]) =>
      sourcesOf(file).flatMap(({ name, text, isOurs }) => {
        const lines = text.split("\n");
        if (!(lines[+line - 1]?.length >= +column)) return [];
        const before = lines.slice(0, +line - 1).reduce((sum, each) => sum + each.length + 1, 0);
        return { label: `${name}:${line}`, text, offset: before + +column - 1, isOurs };
      }),
  );
}

/** QuickJS says only "not a function", and points at the call's opening bracket. */
function calleeAt({ text, offset }: Place): string | undefined {
  let tree;
  try {
    tree = new Tree(text);
  } catch {
    return;
  }
  const calls = [...tree.all("CallExpression"), ...tree.all("NewExpression")].filter(
    ({ start, end }) => start <= offset && offset < end,
  );
  const distance = ({ callee }: NodeOf<"CallExpression" | "NewExpression">): number =>
    Math.abs(callee.end - offset);
  const callee = calls.sort((a, b) => distance(a) - distance(b))[0]?.callee;
  if (!callee) return;
  const whole = tree.textOf(callee);
  const isShort = whole.length <= MOST_QUOTED && !/\n|\$bitwring/.test(whole);
  return isShort ? whole : `…${/\.?[\w$]*$/.exec(whole)![0]}`;
}

/** " at app.js:3", for the innermost line of a stack that is the user's own. */
export function placeIn(stack: string, sourcesOf: SourcesOf): string {
  const places = placesIn(stack, sourcesOf);
  const place = places.find(({ isOurs }) => !isOurs) ?? places[0];
  return place ? ` at ${place.label}` : "";
}

export const notModelled = (name: string, place: string): string =>
  `${name}${place} exists on a board, but the simulator does not model it; supply a mock`;

export function describeError(thrown: unknown, sourcesOf: SourcesOf): string {
  const { name, message, stack = "" } = (thrown ?? {}) as Partial<Error>;
  if (message === undefined) return `uncaught ${JSON.stringify(thrown)}`;
  const [place] = placesIn(stack.trimStart().split("\n")[0], sourcesOf);
  const callee = /^not a (function|constructor)$/.test(message) && place && calleeAt(place);
  // It is left undefined, so that code which asks for it falls back on JavaScript.
  if (callee === "E.nativeCall") return notModelled(callee, placeIn(stack, sourcesOf));
  const cause = callee ? `${callee} is ${message}` : message;
  return `uncaught ${name ?? "Error"}: ${cause}${placeIn(stack, sourcesOf)}`;
}
