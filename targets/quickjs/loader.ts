// Finds a run's code, and starts a program on a fresh engine: at power-on, or for `load`.

import { readFileSync } from "node:fs";
import { describeError, notModelled, placeIn } from "./code/describe-error";
import { type Found, Sources } from "./code/sources";
import { Halt } from "./engine/halt";
import type { Machine, Source } from "./engine/machine";
import type { HostPort, Settings } from "./globals/base/kit";
import { BUNDLE, modulesIn, moduleText, requiredNames } from "./modules";
import type { SimulationOptions } from "./options";
import type { World } from "./world";

const DEFAULT_WATCHDOG_STEPS = 50_000_000;
/** About what a board takes to start another program. */
const LOAD_MS = 200;
/** Files that Espruino runs before any program. */
const BOOT_FILES = [".boot0", ".boot1", ".boot2", ".boot3"];
const NOTHING: Source = { name: "nothing", text: "" };

/** A widget adds itself to a list that only an app makes. */
const isWidget = (text: string): boolean =>
  /\bWIDGETS\s*(\[[^\]]+\]|\.\w+)\s*=[^=]/.test(text) && !/\bloadWidgets\b/.test(text);

export class Loader {
  readonly program: Source;
  readonly sources: Sources;
  readonly port: HostPort;
  /** What the program has asked to be started. */
  pending: { due: number; file?: string; isReset?: boolean; isReboot?: boolean } | undefined;
  private readonly folderModules: Map<string, string>;

  constructor(
    private readonly options: SimulationOptions,
    private readonly world: World,
  ) {
    this.program = { name: options.programName ?? "program.js", text: options.program };
    this.folderModules = modulesIn(options.moduleFolders ?? []);
    const sources = (this.sources = new Sources({
      isEspruino: world.firmware.isEspruino,
      isLenient: options.lenient ?? false,
      find: (name) => this.findModule(name),
      requiredNames,
    }));
    this.port = {
      ...world.port,
      prepareCode: (json) => {
        const text = JSON.parse(json);
        return JSON.stringify(this.unlessRefused(sources.evaluated(text, this.fileHolding(text))));
      },
      unmodelled(name, stack) {
        throw new Error(notModelled(name, placeIn(stack, sources.sourcesOf)));
      },
      load: (file, isReset) =>
        void (this.pending = { due: world.now + LOAD_MS, file, isReset: isReset > 0 }),
      warn: (message) => void sources.warnings.add(message),
      reboot: () => void (this.pending = { due: world.now + LOAD_MS, isReboot: true }),
    };
  }

  /** What `load(file)` starts. With no file, a watch leaves the app for its clock. */
  programFor(file: string | undefined, isReset = false): Source {
    if (isReset) return NOTHING;
    if (file === undefined)
      return this.world.board.firmware === "bangle2"
        ? (this.stored(".bootcde") ?? NOTHING)
        : this.program;
    const found = this.stored(file) ?? (file === this.program.name ? this.program : undefined);
    if (!found) this.sources.warnings.add(`the program loaded ${file}, which is not in Storage`);
    return found ?? NOTHING;
  }

  /** Throws a `Halt`. */
  start(machine: Machine, program: Source, file?: string): void {
    const { options, world, sources } = this;
    const { heapBytes, packetBytes, flashBytes } = world.board;
    this.pending = undefined;
    world.pins.reset();
    world.screen.clear();
    machine.reset({
      port: this.port,
      heapBytes,
      watchdogSteps: options.watchdogSteps ?? DEFAULT_WATCHDOG_STEPS,
      describe: (thrown) => describeError(thrown, sources.sourcesOf),
      onBusyWait: () => void world.now++,
      findModule: (name) => this.unlessRefused(sources.module(name)),
    });
    const before = [
      ...(options.mockSource === undefined ? [] : [{ name: "mock", text: options.mockSource }]),
      ...BOOT_FILES.flatMap((name) => this.stored(name) ?? []),
    ];
    const { scripts, modules } = this.unlessRefused(sources.load(program, before));
    const mocks = Object.entries(options.mocks ?? {}).map(([path, mock]): Settings["mocks"][0] =>
      typeof mock === "function" ? [path] : [path, mock],
    );
    const settings: Settings = {
      heapBytes,
      packetBytes,
      flashBytes,
      file,
      mocks,
      isWidget: isWidget(program.text),
    };
    machine.event(() => {
      machine.call("configure", JSON.stringify(settings));
      for (const [name, source] of modules) {
        machine.addModule(name, source);
        if (name === BUNDLE) machine.call("runModule", name);
      }
      for (const script of scripts) machine.run(script);
      machine.call("initialise");
    });
  }

  private unlessRefused<T>(code: T): T {
    if (this.sources.faults.size > 0) throw new Halt("refused", "the board would not run this");
    return code;
  }

  private stored(name: string): Source | undefined {
    const bytes = this.world.files.read(name);
    return bytes && { name, text: Buffer.from(bytes).toString() };
  }

  private fileHolding(text: string): string | undefined {
    const { files } = this.world;
    return files
      .list()
      .find(
        ({ name, size }) =>
          size === text.length && Buffer.from(files.read(name)!).toString("latin1") === text,
      )?.name;
  }

  private findModule(name: string): Found | undefined {
    const { modules = {} } = this.options;
    const path = this.folderModules.get(name);
    const ours = moduleText(name);
    const text = Object.hasOwn(modules, name)
      ? modules[name]
      : (this.stored(name)?.text ?? (path ? readFileSync(path, "utf8") : ours));
    return text === undefined ? undefined : { text, isOurs: text === ours };
  }
}
