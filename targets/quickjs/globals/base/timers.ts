// Timers and `Math.random`, on the virtual clock and the run's seed.

import type { Kit } from "./kit";

interface Timer {
  id: number;
  due: number;
  /** 0 for a timeout. */
  period: number;
  callback: unknown;
  values: unknown[] | undefined;
}

export function installTimers(kit: Kit): void {
  const { port, globals, firmware } = kit;
  let timers: Timer[] = [];
  let lastId = 0;

  const firstTimer = (): Timer | undefined =>
    timers.reduce((first, timer) => (timer.due < first.due ? timer : first), timers[0]);
  const delayOf = (milliseconds: unknown): number => Math.max(1, Number(milliseconds) || 0);
  const startTimer =
    (repeats: boolean) =>
    (callback: unknown, milliseconds: unknown, ...values: unknown[]): number => {
      if (typeof callback !== "function" && typeof callback !== "string")
        throw new Error("Function or String not supplied!");
      const delay = delayOf(milliseconds);
      timers.push({
        id: ++lastId,
        due: port.now() + delay,
        period: repeats ? delay : 0,
        callback,
        values: values.length > 0 ? values : undefined,
      });
      return lastId;
    };
  const clearTimer =
    (name: string) =>
    (...ids: unknown[]): void => {
      if (firmware.isEspruino && ids.length > 0 && ids[0] === undefined)
        throw new Error(`${name}(undefined) not allowed. Use ${name}() instead`);
      timers = timers.filter(({ id }) => ids.length > 0 && id !== ids[0]);
    };

  kit.nextTimer = () => firstTimer()?.due ?? Infinity;
  kit.controls.runTimer = () => {
    const timer = firstTimer()!;
    if (timer.period) timer.due += timer.period;
    else timers.splice(timers.indexOf(timer), 1);
    kit.invoke(timer.callback, globalThis, timer.values ?? []);
  };

  Math.random = () => port.random();

  kit.define(globals, {
    setTimeout: startTimer(false),
    setInterval: startTimer(true),
    clearTimeout: clearTimer("clearTimeout"),
    clearInterval: clearTimer("clearInterval"),
    changeInterval(id: number, milliseconds: unknown) {
      const timer = timers.find((each) => each.id === id);
      if (!timer) throw new Error("Unknown Interval");
      timer.period = delayOf(milliseconds);
      timer.due = port.now() + timer.period;
    },
  });
}
