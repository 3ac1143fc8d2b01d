// `require("Layout")`, which is built into the watch: boxes of text in rows and columns.
// A module of that name from the user takes its place.

import type { Callback, Kit } from "../base/kit";
import type { Screen } from "../espruino/graphics";
import type { UiOptions, Watch } from "./watch";

type Axis = "w" | "h";

interface Box extends Record<"x" | "y" | Axis | "_w" | "_h", number> {
  type?: "txt" | "btn" | "img" | "custom" | "h" | "v";
  id?: string;
  c?: Box[];
  label?: unknown;
  font?: string;
  src?: unknown;
  wrap?: boolean;
  scale?: number;
  pad?: number;
  width?: number;
  height?: number;
  fillx?: number;
  filly?: number;
  render?: Callback;
  cb?: Callback;
}

interface Options extends UiOptions {
  btns?: Box[];
}

export function installLayout(kit: Kit): void {
  const Bangle = kit.globals.Bangle as Watch;
  const g = kit.globals.g as Screen;
  const SCREEN_HEIGHT = 176;
  const BUTTON_MARGIN = 16;
  const AXES = {
    w: { place: "x", least: "_w", asked: "width", fill: "fillx", along: "h" },
    h: { place: "y", least: "_h", asked: "height", fill: "filly", along: "v" },
  } as const;

  const boxesIn = (box: Box): Box[] => [box].concat(...(box.c ?? []).map(boxesIn));
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
  const imageOf = ({ src }: Box): unknown => (typeof src === "function" ? src() : src);

  function useFont(box: Box): Screen {
    // Programs use the font in their own drawing, and find a share of the height turned into a size.
    if (box.font?.endsWith("%"))
      box.font = `Vector${Math.round((SCREEN_HEIGHT * parseFloat(box.font)) / 100)}`;
    g.setFont(box.font ?? "6x8:2");
    return g;
  }

  function contentSize(box: Box): { width: number; height: number } {
    if (box.src) return g.imageMetrics(imageOf(box));
    const hasText = (box.type === "txt" && !box.wrap) || box.type === "btn";
    return hasText ? useFont(box).stringMetrics(box.label) : { width: 0, height: 0 };
  }

  function measure(box: Box): void {
    if (![undefined, "", "txt", "btn", "img", "custom", "h", "v"].includes(box.type))
      throw new Error(`Unknown type ${box.type} in Layout`);
    const children = box.c ?? [];
    children.forEach(measure);
    if (box.font) useFont(box);
    const content = contentSize(box);
    const margin = 2 * (box.pad ?? 0) + (box.type === "btn" ? BUTTON_MARGIN : 0);
    for (const { least, asked, fill, along } of Object.values(AXES)) {
      const sizes = children.map((child) => child[least]);
      const inner =
        box.type === along ? sum(sizes) : Math.max(content[asked] * (box.scale ?? 1), ...sizes);
      box[least] = Math.max(inner + margin, box[asked] ?? 0);
      if (children.some((child) => child[fill])) box[fill] ??= 1;
    }
  }

  /** Shares a box's room along one axis among its children. */
  function place(box: Box, axis: Axis): void {
    const { place: at, least, fill, along } = AXES[axis];
    const children = box.c ?? [];
    const spare = box[axis] - sum(children.map((child) => child[least]));
    const shares = sum(children.map((child) => +(child[fill] ?? 0)));
    let next = box[at] + (shares ? 0 : spare >> 1);
    for (const child of children) {
      if (box.type === along) {
        child[axis] = child[least] + (child[fill] ? Math.floor((spare * child[fill]) / shares) : 0);
        child[at] = next;
        next += child[axis];
      } else {
        child[axis] = child[fill] ? box[axis] : child[least];
        child[at] = box[at] + ((box[axis] - child[axis]) >> 1);
      }
      place(child, axis);
    }
  }

  class Layout {
    updateNeeded = true;
    readonly l: Box;

    constructor(
      public _l: Box,
      readonly options: Options = {},
    ) {
      this.l = _l;
      const { btns = [] } = options;
      // The labels of the side button, or buttons on the screen, stand to the right.
      const labels = btns.map((box) =>
        Object.assign(box, { type: "btn", font: "6x8", filly: 1 } as const),
      );
      if (btns.length > 0) this._l = { type: "h", c: [_l, { type: "v", c: labels }] } as Box;
      for (const box of boxesIn(this._l)) if (box.id) Object.assign(this, { [box.id]: box });
      this.setUI();
    }

    setUI(): void {
      const { btns = [], back, remove } = this.options;
      const buttons = boxesIn(this._l).filter(({ cb }) => cb);
      const touch = (_: unknown, event: unknown): void => {
        const { x, y } = event as Box;
        const isHit = (box: Box): boolean =>
          x >= box.x && y >= box.y && x <= box.x + box.w && y <= box.y + box.h;
        buttons.filter(isHit).forEach((box) => box.cb!(event));
      };
      const btn = btns.length === 1 ? btns[0].cb : undefined;
      Bangle.setUI({ mode: "custom", back, remove, touch, btn });
      const choices = buttons.map(({ label, cb }) => [`${label}`, () => void cb?.()]);
      kit.offer(Object.fromEntries(choices));
    }

    update(): void {
      const root = this._l;
      const area = Bangle.appRect;
      this.updateNeeded = false;
      measure(root);
      const frame = { ...area, _w: area.w, _h: area.h, c: [root] };
      place(frame, "w");
      place(frame, "h");
    }

    render(part = this._l): void {
      if (this.updateNeeded) this.update();
      this.clear(part);
      for (const box of boxesIn(part)) {
        g.reset();
        if (box.type === "custom") box.render!(box);
        else if (box.src) g.drawImage(imageOf(box), box.x, box.y);
        else if (box.type === "txt" || box.type === "btn")
          useFont(box)
            .setFontAlign(0, 0)
            .drawString(box.label, box.x + box.w / 2, box.y + box.h / 2);
      }
    }

    clear(part = this._l): void {
      g.reset().clearRect(part);
    }
  }
  kit.accept(Layout.prototype, "forgetLazyState debug");
  kit.libraries.Layout = Layout;
}
