// `on` and `emit`, which Espruino gives to every object, and the queue of events.

import type { Callback, Kit } from "./kit";

type Emitter = Record<string, unknown[] | undefined>;

export function installEvents(kit: Kit): void {
  const MOST_ARGUMENTS = 4;
  const queued: (() => unknown)[] = [];
  let isStopped = false;

  // Listeners stand in a member named "#on" and the event, where some programs look for them.
  const listenersOf = (target: object, event: string): unknown[] =>
    (target as Emitter)[`#on${event}`] ?? [];
  const setListeners = (target: object, event: string, listeners: unknown[]): void => {
    if (listeners.length > 0) kit.define(target, { [`#on${event}`]: listeners });
    else delete (target as Emitter)[`#on${event}`];
  };
  const check = (target: unknown, event: unknown, ...listeners: unknown[]): void => {
    if (Object(target) !== target)
      throw new TypeError("Parent must be an object - not a String, Integer, etc");
    if (typeof event !== "string") throw new TypeError("First argument must be String");
    if (listeners.some((each) => typeof each !== "function" && typeof each !== "string"))
      throw new TypeError("Second argument must be a function or a String");
  };
  const callEach = (target: object, listeners: unknown[], values: unknown[]): void => {
    isStopped = false;
    for (let at = 0; at < listeners.length && !isStopped; at++)
      kit.invoke(listeners[at], target, values);
    isStopped = false;
  };

  kit.queue = (work) => void queued.push(work);
  kit.isHeard = (target, event) => `#on${event}` in target;
  kit.fire = (target, event, ...values) => callEach(target, listenersOf(target, event), values);
  kit.controls.settle = () => {
    if (queued.length > 0) return void queued.shift()!();
    kit.throwUnhandled();
    return kit.nextTimer();
  };

  kit.define(kit.globals.E as object, { stopEventPropagation: () => void (isStopped = true) });
  kit.define(Object.prototype, {
    on(this: object, event: string, listener: unknown) {
      check(this, event, listener);
      setListeners(this, event, [...listenersOf(this, event), listener]);
    },
    addListener(this: { on: Callback }, event: string, listener: unknown) {
      this.on(event, listener);
    },
    prependListener(this: object, event: string, listener: unknown) {
      check(this, event, listener);
      setListeners(this, event, [listener, ...listenersOf(this, event)]);
    },
    removeListener(this: object, event: string, listener: unknown) {
      check(this, event);
      const listeners = listenersOf(this, event);
      const index = listeners.indexOf(listener);
      setListeners(
        this,
        event,
        listeners.filter((_, at) => at !== index),
      );
    },
    removeAllListeners(this: object, event?: string) {
      if (event !== undefined) return setListeners(this, event, []);
      for (const name of Object.getOwnPropertyNames(this))
        if (name.startsWith("#on")) delete (this as Emitter)[name];
    },
    emit(this: object, event: string, ...values: unknown[]) {
      check(this, event);
      const listeners = listenersOf(this, event);
      if (!kit.firmware.isEspruino) return callEach(this, listeners, values);
      if (values.length > MOST_ARGUMENTS)
        throw new TypeError(`Too many arguments (>${MOST_ARGUMENTS})`);
      if (listeners.length > 0) kit.queue(() => callEach(this, listeners, values));
    },
  });
}
