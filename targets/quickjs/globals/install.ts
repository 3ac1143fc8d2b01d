import { installCore } from "./core";
import { installEvents } from "./events";
import type { Controls, Firmware, Kit } from "./kit";
import { installSensors } from "./sensors";
import { installStorage } from "./storage";
import { installTime } from "./time";

/** Runs in QuickJS. */
function install(kit: Kit, parts: ((kit: Kit) => void)[]): Controls & { names: object } {
  for (const part of parts) part(kit);
  Object.setPrototypeOf(globalThis, kit.globals);

  // QuickJS makes a built-in function when it is first looked at, and grows its tables of names and
  // shapes by doubling. Both are done now, so that the program's heap does not pay for them.
  const SPARE_ENTRIES = 6000;
  const seen = new Set<unknown>();
  const visit = (value: unknown): void => {
    if (Object(value) !== value || seen.has(value)) return;
    seen.add(value);
    visit(Object.getPrototypeOf(value));
    for (const member of Object.values(Object.getOwnPropertyDescriptors(value))) {
      if (member.value?.prototype || typeof member.value === "object") visit(member.value);
    }
  };
  visit(globalThis);
  Array.from({ length: SPARE_ENTRIES }, (_, index) => ({ [`spare${index}`]: 0 }));

  const names = Object.fromEntries(Object.keys(kit.controls).map((name) => [name, 0]));
  return { ...kit.controls, names };
}

/** The text of a function that takes the port, installs the globals, and returns the controls. */
export function globalsSource(firmware: Firmware): string {
  const parts = [installCore, installEvents, installTime, installStorage, installSensors];
  const kit = `{ port, firmware: ${JSON.stringify(firmware)}, settings: {}, controls: {}, globals: {}, libraries: Object.create(null) }`;
  return `(port) => (${install})(${kit}, [${parts.join(",\n")}])`;
}
