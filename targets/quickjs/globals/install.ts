// Puts together the globals of a firmware, as text for QuickJS.

import { MISSING_GLOBALS, MISSING_MEMBERS } from "../check/built-ins";
import { installLayout } from "./bangle/layout";
import { installLocale } from "./bangle/locale";
import { installMenus } from "./bangle/menus";
import { installWatchSensors } from "./bangle/sensors";
import { installWatch } from "./bangle/watch";
import { installCore } from "./base/core";
import { installDate } from "./base/date";
import { installEvents } from "./base/events";
import type { Controls, Firmware, Kit } from "./base/kit";
import { installLink } from "./base/link";
import { installPromises } from "./base/promises";
import { installRequire } from "./base/require";
import { installStorage } from "./base/storage";
import { installTimers } from "./base/timers";
import { installGraphics } from "./espruino/graphics";
import { installLanguage, protectBuiltIns, removeBuiltIns } from "./espruino/language";
import { installBluetooth } from "./espruino/nrf";
import { installPins } from "./espruino/pins";
import { installPuck } from "./espruino/puck";
import { installUnmodelled, unmodelledOn } from "./espruino/unmodelled";
import { installUtilities } from "./espruino/utilities";

type Part = (kit: Kit) => void;

const BASE = [
  installCore,
  installRequire,
  installEvents,
  installPromises,
  installTimers,
  installDate,
  installStorage,
  installLink,
];
const ESPRUINO = [...BASE, installLanguage, installUtilities, installPins, installGraphics];
const PARTS: Record<string, Part[]> = {
  PUCKJS: [...ESPRUINO, installBluetooth, installPuck],
  BANGLEJS2: [
    ...ESPRUINO,
    installBluetooth,
    installWatchSensors,
    installWatch,
    installMenus,
    installLayout,
    installLocale,
  ],
  PICO_R1_3: ESPRUINO,
  ESP32: [...ESPRUINO, installBluetooth],
};

/**
 * QuickJS makes a built-in function when it is first looked at, and grows its tables of names and
 * shapes by doubling. Both are done here, so that the program's heap does not pay for them.
 */
function prepareEngine(): void {
  const SPARE_ENTRIES = 3000;
  const seen = new Set<unknown>();
  const visit = (value: unknown): void => {
    if (Object(value) !== value || seen.has(value)) return;
    seen.add(value);
    for (const name of Object.getOwnPropertyNames(value)) {
      const member = Object.getOwnPropertyDescriptor(value, name)!.value;
      if (value === globalThis || name === "prototype") visit(member);
    }
  };
  visit(globalThis);
  visit(Object.getPrototypeOf(Uint8Array));
  Array.from({ length: SPARE_ENTRIES }, (_, index) => ({ [`spare${index}`]: 0 }));
}

/** The text of a function that takes the port, installs the globals, and returns the controls. */
export function globalsSource(firmware: Firmware): string {
  const call = (work: (...values: never[]) => void, ...values: unknown[]): string =>
    `(${work})(${values.map((value) => (value === "kit" ? value : JSON.stringify(value)))});`;
  const start: Partial<Kit> = {
    firmware,
    settings: {} as never,
    controls: {} as Controls,
    globals: {},
    helpers: {},
    onConfigure: [],
    onInitialise: [],
    onRow: [],
    waits: [],
  };
  return [
    `(port) => { const kit = { ...${JSON.stringify(start)}, port, libraries: Object.create(null) };`,
    call(prepareEngine),
    "Object.setPrototypeOf(globalThis, kit.globals);",
    ...(PARTS[firmware.id] ?? BASE).map((part) => call(part, "kit")),
    ...(firmware.isEspruino
      ? [
          call(installUnmodelled, "kit", unmodelledOn(firmware.id)),
          call(protectBuiltIns, "kit"),
          call(removeBuiltIns, MISSING_GLOBALS, MISSING_MEMBERS),
        ]
      : []),
    "return { ...kit.controls, names: Object.keys(kit.controls).join() }; }",
  ].join("\n");
}
