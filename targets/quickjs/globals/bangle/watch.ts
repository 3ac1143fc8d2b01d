// The body of a Bangle.js 2: its display's power, its buzzer, its widgets, and `Bangle.setUI`.

import type { Callback, Kit } from "../base/kit";
import type { Screen } from "../espruino/graphics";

interface Widget {
  area?: string;
  width: number;
  x?: number;
  y?: number;
  sortorder?: number;
  draw(widget: Widget): void;
}

export type UiOptions = { mode?: string; clock?: unknown } & Partial<
  Record<"touch" | "drag" | "swipe" | "btn" | "btnRelease" | "back" | "remove" | "redraw", Callback>
>;

export interface Watch {
  appRect: { x: number; y: number; w: number; h: number; x2: number; y2: number };
  CLOCK?: number;
  uiRemove?: Callback;
  uiRedraw?: Callback;
  btnWatches?: unknown[];
  setUI(mode?: string | UiOptions, callback?: Callback): void;
  loadWidgets(): void;
  drawWidgets(): void;
  showLauncher(): void;
  on(event: string, listener: Callback): void;
  emit(event: string, ...values: unknown[]): void;
  removeListener(event: string, listener: Callback): void;
}

export function installWatch(kit: Kit): void {
  const { globals } = kit;
  const Bangle = globals.Bangle as Watch;
  const g = globals.g as Screen;
  const { setWatch, clearWatch, load, digitalWrite } = globals as Record<string, Callback>;
  const Storage = kit.libraries.Storage as Record<string, (...values: unknown[]) => never>;
  const scope = globalThis as { WIDGETS?: Record<string, Widget> };
  const SIZE = 176;
  const WIDGET_BAR = 24;
  /** How far a drag must go for one step up or down. */
  const DRAG_STEP = 32;
  const runGlobally = eval;

  // The display stays as the program sets it: no timeout locks or dims it.
  const states: Record<string, boolean> = { lcdPower: true, backlight: true, lock: false };
  const setter = (event: string) => (value: unknown) => {
    if (states[event] !== Boolean(value)) Bangle.emit(event, (states[event] = Boolean(value)));
  };
  let options = {
    wakeOnBTN1: true,
    wakeOnFaceUp: false,
    wakeOnTouch: false,
    wakeOnTwist: true,
    twistThreshold: 800,
    twistTimeout: 1000,
    twistMaxY: -800,
    powerSave: true,
    lockTimeout: 5000,
    lcdPowerTimeout: 0,
    backlightTimeout: 3000,
    btnLoadTimeout: 1500,
    seaLevelPressure: 1013.25,
  };
  const vibrate = (milliseconds = 200): Promise<void> =>
    new Promise((resolve) => {
      digitalWrite(globals.VIBRATE, 1);
      setTimeout(() => resolve(digitalWrite(globals.VIBRATE, 0) as void), milliseconds);
    });

  function loadWidgets(): void {
    if (scope.WIDGETS) return;
    scope.WIDGETS = {};
    for (const file of Storage.list(/\.wid\.js$/) as string[])
      runGlobally((kit.helpers.code as Callback)(Storage.read(file)) as string);
    const rank = ([, widget]: [string, Widget]): number => widget.sortorder ?? 0;
    scope.WIDGETS = Object.fromEntries(
      Object.entries(scope.WIDGETS).sort((a, b) => rank(b) - rank(a)),
    );
  }

  function drawWidgets(): void {
    const widgets = Object.values(scope.WIDGETS ?? {});
    const taken: Record<string, number> = { tl: 0, tr: 0, bl: 0, br: 0 };
    for (const widget of widgets) {
      const { area = "", width } = widget;
      if (taken[area] === undefined || !width) continue;
      widget.x = area[1] === "l" ? taken[area] : SIZE - taken[area] - width;
      widget.y = area[0] === "t" ? 0 : SIZE - WIDGET_BAR;
      taken[area] += width;
    }
    if (taken.tl + taken.tr > 0) g.reset().clearRect({ x: 0, y: 0, w: SIZE, h: WIDGET_BAR });
    for (const widget of widgets) widget.draw(widget);
  }

  let listeners: [event: string, listener: Callback][] = [];
  function removeUI(): void {
    const { uiRemove, btnWatches = [] } = Bangle;
    for (const [event, listener] of listeners) Bangle.removeListener(event, listener);
    listeners = [];
    kit.offer({});
    for (const name of ["CLOCK", "uiRemove", "uiRedraw", "btnWatches"] as const)
      delete Bangle[name];
    btnWatches.forEach((id) => clearWatch(id));
    uiRemove?.();
    g.reset();
  }

  function setUI(given?: string | UiOptions, callback: Callback = () => {}): void {
    const ui: UiOptions = typeof given === "object" ? (given ?? {}) : { mode: given };
    const { mode } = ui;
    if (typeof given === "object" && !mode) throw new Error("Missing mode in setUI({...})");
    removeUI();
    if (!mode) return;
    if (!["updown", "leftright", "clock", "clockupdown", "custom"].includes(mode))
      throw new Error(`Unknown UI mode "${mode}"`);
    const listen = (event: string, listener?: Callback): void => {
      if (listener) listeners.push([event, listener]);
      if (listener) Bangle.on(event, listener);
    };
    const onButton = (action: () => unknown, edge = "rising"): unknown =>
      (Bangle.btnWatches ??= []).push(setWatch(action, globals.BTN1, { repeat: true, edge }));

    const axis = { updown: "dy", leftright: "dx" }[mode];
    if (axis) {
      if (ui.drag) throw new Error(`Custom drag handler not supported in mode ${mode}!`);
      let dragged = 0;
      listen("drag", (event) => {
        const drag = event as Record<string, number>;
        for (dragged = drag.b ? dragged + drag[axis] : 0; Math.abs(dragged) > DRAG_STEP;) {
          const direction = Math.sign(dragged);
          dragged -= direction * DRAG_STEP;
          callback(direction);
        }
      });
      listen("touch", () => callback());
      onButton(() => callback());
    }
    if (mode === "clockupdown") {
      /** Only the right edge takes a touch. */
      const EDGE = 120;
      listen("touch", (_, place) => {
        const { x, y } = place as Record<string, number>;
        if (x >= EDGE) callback(y > SIZE / 2 ? 1 : -1);
      });
    }
    if (ui.clock || mode.startsWith("clock")) Bangle.CLOCK = 1;
    if (Bangle.CLOCK && !axis) onButton(() => Bangle.showLauncher());
    for (const event of ["touch", "drag", "swipe"] as const) listen(event, ui[event]);
    if (ui.btn) onButton(() => ui.btn!(1));
    if (ui.btnRelease) onButton(() => ui.btnRelease!(1), "falling");
    if (ui.back && !Bangle.btnWatches) onButton(() => ui.back!());
    if (ui.remove) Bangle.uiRemove = ui.remove;
    if (ui.redraw) Bangle.uiRedraw = ui.redraw;
  }

  const leave = (file?: string): void => {
    if (Bangle.uiRemove) Bangle.setUI();
    load(file);
  };
  kit.define(Bangle, {
    setUI,
    loadWidgets,
    drawWidgets,
    get appRect() {
      const areas = Object.values(scope.WIDGETS ?? {}).map(
        ({ area = "", width }) => width && area[0],
      );
      const y = areas.includes("t") ? WIDGET_BAR : 0;
      const h = SIZE - y - (areas.includes("b") ? WIDGET_BAR : 0);
      return { x: 0, y, w: SIZE, h, x2: SIZE - 1, y2: y + h - 1 };
    },
    set appRect(value) {
      kit.define(Bangle, { appRect: value });
    },
    load: leave,
    showClock: () => leave(),
    showLauncher: () => leave(),
    off: globals.reset,
    softOff: globals.reset,
    setLCDPower: setter("lcdPower"),
    setBacklight: setter("backlight"),
    setLocked: setter("lock"),
    isLCDOn: () => states.lcdPower,
    isBacklightOn: () => states.backlight,
    isLocked: () => states.lock,
    isCharging: () => false,
    getLCDMode: () => "direct",
    setLCDMode(mode?: string) {
      if (mode !== undefined && mode !== "direct") throw new Error(`Unknown LCD Mode "${mode}"`);
    },
    getOptions: () => ({ ...options }),
    setOptions: (changes: object) => void (options = { ...options, ...changes }),
    buzz: vibrate,
    beep: vibrate,
  });
  kit.accept(
    Bangle,
    "setLCDBrightness setLCDTimeout setLCDOffset setLCDOverlay haptic showLoadingScreen",
  );
  Object.assign((globals.process as { env: object }).env, { HWVERSION: 2 });

  // A widget shows what the sensors give while some app has them on.
  kit.waits.push(
    () =>
      kit.settings.isWidget ||
      ["touch", "drag", "swipe"].some((event) => kit.isHeard(Bangle, event)),
  );
  kit.onConfigure.push(() => kit.settings.isWidget && loadWidgets());
  kit.onInitialise.push(() => kit.settings.isWidget && drawWidgets());
}
