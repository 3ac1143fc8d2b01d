// Checks a user's code for its board, and readies it for QuickJS.

import { findDifferences } from "../check/differences";
import { findHoisting } from "../check/hoisting";
import { findRefusals } from "../check/refusals";
import { type Finding, Tree } from "../check/tree";
import { type CodeKind, rewriteForEspruino, trackAsyncFunctions } from "./rewrite";

export interface Prepared {
  text: string;
  findings: Finding[];
  isUnreadable?: boolean;
}

/** A sweep boots the same few files thousands of times. */
const MOST_REMEMBERED = 64;
const remembered = new Map<string, Prepared>();

function prepareAnew(text: string, role: Role, others: string): Prepared {
  let tree;
  try {
    tree = new Tree(text);
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    const cause = `SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, "")}`;
    return {
      text,
      findings: [{ line: loc?.line ?? 1, message: cause, isFault: true }],
      isUnreadable: true,
    };
  }
  if (role === "standard") return { text: trackAsyncFunctions(tree), findings: [] };
  const supplied = (name: string): boolean =>
    new RegExp(String.raw`\b${name}["']?\s*(=[^=]|:|\([\w\s,]*\)\s*\{)`).test(text + others);
  // A library may well have a function that nobody calls. If it is called, the run fails there.
  const excuse = (finding: Finding): Finding =>
    role === "module" && finding.message.startsWith("missing built-in")
      ? { ...finding, isFault: false }
      : finding;
  const findings = [
    ...findRefusals(tree, supplied).map(excuse),
    ...findHoisting(tree),
    ...findDifferences(tree),
  ];
  const distinct = new Map(findings.map((each) => [`${each.line} ${each.message}`, each]));
  return {
    text: rewriteForEspruino(tree, role),
    findings: [...distinct.values()].sort((a, b) => a.line - b.line),
  };
}

/** `standard` is any code on a device that is no Espruino. */
export type Role = CodeKind | "standard";

/** `others` is the text of the program's other files, which may supply a missing built-in. */
export function prepare(text: string, role: Role, others = ""): Prepared {
  if (role === "standard" && !/\basync\b/.test(text)) return { text, findings: [] };
  const key = JSON.stringify([role, text, others]);
  if (!remembered.has(key)) {
    if (remembered.size === MOST_REMEMBERED) remembered.delete(remembered.keys().next().value!);
    remembered.set(key, prepareAnew(text, role, others));
  }
  return remembered.get(key)!;
}
