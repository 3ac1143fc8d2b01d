// The code of one run: where each module comes from, and what is wrong with it for the board.

import type { Source } from "../engine/machine";
import type { SourcesOf } from "./describe-error";
import { prepare, type Prepared } from "./prepare";
import type { CodeKind } from "./rewrite";

export interface Found {
  text: string;
  /** One of Bitwring's own modules, which the build has checked. */
  isOurs: boolean;
}

export interface SourceOptions {
  isEspruino: boolean;
  /** Makes warnings of the faults. */
  isLenient: boolean;
  find(name: string): Found | undefined;
  requiredNames(text: string): string[];
}

/** What QuickJS calls evaluated code. */
const EVALUATED = "<input>";
const MOST_EVALUATED = 16;

export class Sources {
  /** What the board would refuse or run wrongly, and what it might. */
  readonly faults = new Set<string>();
  readonly warnings = new Set<string>();
  private readonly compiled = new Map<string, Source & { isOurs?: boolean }>();
  private readonly evaluatedTexts: Source[] = [];
  private others = "";

  constructor(private readonly options: SourceOptions) {}

  readonly sourcesOf: SourcesOf = (name) =>
    name === EVALUATED ? this.evaluatedTexts : [this.compiled.get(name) ?? []].flat();

  /** Readies a program, the scripts that run before it, and every module that any of them names. */
  load(program: Source, before: Source[]): { scripts: Source[]; modules: Map<string, Source> } {
    const found = new Map<string, Found>();
    const texts = [...before, program].map(({ text }) => text);
    for (const text of texts) {
      for (const name of this.options.requiredNames(text)) {
        const module = found.has(name) ? undefined : this.options.find(name);
        if (!module) continue;
        found.set(name, module);
        if (!module.isOurs) texts.push(module.text);
      }
    }
    this.others = texts.length > 1 ? texts.join("\n") : "";
    const scripts = before.map((source) => this.keep(source.name, this.check(source, "program")));
    // The program is compiled as a whole before its first statement caps the heap.
    scripts.push(this.keep(program.name, `$bitwring.start();${this.check(program, "program")}`));
    return {
      scripts,
      modules: new Map([...found].map(([name, each]) => [name, this.wrap(name, each)])),
    };
  }

  module(name: string): Source | undefined {
    const found = this.options.find(name);
    return found && this.wrap(name, found);
  }

  /** Only a file of Storage is checked. Returns undefined if the text is no valid code. */
  evaluated(text: string, file: string | undefined): string | undefined {
    const prepared = this.prepare(text, "evaluated");
    if (file !== undefined) this.note(file, prepared);
    if (prepared.isUnreadable) return;
    const source = {
      name: file ?? "evaluated code",
      text: `void $bitwring.compiled();${prepared.text}`,
    };
    this.evaluatedTexts.unshift(source);
    this.evaluatedTexts.splice(MOST_EVALUATED);
    return source.text;
  }

  private wrap(name: string, { text, isOurs }: Found): Source {
    const body = isOurs ? text : this.check({ name, text }, "module");
    return this.keep(name, `(function (exports, module) {${body}\n;return exports})`, isOurs);
  }

  private keep(name: string, text: string, isOurs = false): Source {
    this.compiled.set(name, { name, text, isOurs });
    return { name, text };
  }

  private prepare(text: string, kind: CodeKind): Prepared {
    return prepare(text, this.options.isEspruino ? kind : "standard", this.others);
  }

  private check({ name, text }: Source, kind: CodeKind): string {
    const prepared = this.prepare(text, kind);
    this.note(name, prepared);
    return prepared.text;
  }

  private note(name: string, { findings }: Prepared): void {
    for (const { line, message, isFault } of findings)
      (isFault && !this.options.isLenient ? this.faults : this.warnings).add(
        `${name}:${line}: ${message}`,
      );
  }
}
