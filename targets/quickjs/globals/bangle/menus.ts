// `E.showMenu` and its kin. Each draws its whole text at once, and a test picks from it by label.

import type { Callback, Choices, Kit } from "../base/kit";
import type { Screen } from "../espruino/graphics";
import type { UiOptions, Watch } from "./watch";

interface Item {
  value?: unknown;
  title?: string;
  min?: number;
  max?: number;
  format?: Callback;
  onchange?: Callback;
}

interface Scroller extends UiOptions {
  h: number;
  c: number;
  scroll?: number;
  draw: Callback;
  select?: Callback;
}

interface PromptOptions extends UiOptions {
  title?: string;
  buttons?: Record<string, unknown>;
}

export function installMenus(kit: Kit): void {
  const Bangle = kit.globals.Bangle as Watch;
  const g = kit.globals.g as Screen;
  const BACK = "< Back";
  let offered: Choices = {};
  kit.waits.push(() => Object.keys(offered).length > 0);
  kit.offer = (choices) => void (offered = choices);

  function drawLines(lines: unknown[]): void {
    const area = Bangle.appRect;
    const pitch = area.h / (lines.length + 1);
    g.reset().clearRect(area);
    lines.forEach((line, at) => {
      if (line)
        kit.port.drawText(
          `${line}`.replace(/\0.*/s, ""),
          area.w / 2,
          area.y + (at + 1) * pitch,
          0,
          0,
          1,
        );
    });
  }

  function present(redraw: Callback, choices: Choices, { back, remove }: UiOptions): () => boolean {
    if (back) choices[BACK] = () => void back();
    Bangle.setUI({ mode: "custom", back, remove, redraw });
    kit.offer(choices);
    redraw();
    return () => Bangle.uiRedraw === redraw;
  }

  const titled = (options: string | PromptOptions | undefined): PromptOptions =>
    typeof options === "string" ? { title: options } : (options ?? {});

  function showMessage(message: unknown, options?: string | PromptOptions): void {
    drawLines([titled(options).title, message]);
  }

  function showPrompt(message?: unknown, given?: string | PromptOptions): Promise<unknown> {
    const options = titled(given);
    if (!message) return Promise.resolve(Bangle.setUI());
    const buttons = options.buttons ?? { Yes: true, No: false };
    return new Promise((resolve) => {
      const choices: Choices = {};
      for (const label of Object.keys(buttons)) {
        choices[label] = () => {
          Bangle.setUI();
          drawLines([]);
          resolve(buttons[label]);
        };
      }
      present(() => drawLines([options.title, message, ...Object.keys(buttons)]), choices, options);
    });
  }

  function showScroller(options?: Scroller): object | undefined {
    if (!options) return void Bangle.setUI();
    const area = Bangle.appRect;
    const drawItem = (index: number): unknown =>
      options.draw(index, { x: area.x, y: area.y + index * options.h, w: area.w, h: options.h });
    const draw = (): void => {
      g.reset().clearRect(area);
      for (let index = 0; index < options.c && index * options.h < area.h; index++) drawItem(index);
    };
    const choices: Choices = {};
    for (let index = 0; index < options.c; index++)
      choices[index] = () =>
        void options.select?.(index, { x: area.w / 2, y: options.h / 2, type: 0 });
    const scroller = { scroll: options.scroll ?? 0, draw, drawItem, isActive: () => true };
    scroller.isActive = present(draw, choices, options);
    return scroller;
  }

  function showMenu(menu?: Record<string, Item | Callback>): object | undefined {
    if (menu === undefined) return void Bangle.setUI();
    const options: PromptOptions = (menu[""] as PromptOptions) ?? {};
    const keys = Object.keys(menu).filter((key) => key !== "" && key !== BACK);
    const labelOf = (key: string): string => (menu[key] as Item)?.title ?? key;
    const lineOf = (key: string): string => {
      const { value, format } = Object(menu[key]) as Item;
      const text = format ? format.call(menu[key], value) : value;
      return text === undefined ? labelOf(key) : `${labelOf(key)}: ${text}`;
    };
    const draw = (): void => drawLines([options.title ?? "Menu", ...keys.map(lineOf)]);
    const choose = (item: Item | Callback, value: unknown): string | void => {
      if (typeof item === "function") return void item();
      if (typeof item.value === "boolean") value ??= !item.value;
      if (typeof item.value === "number" && typeof value !== "number") return "it needs a number";
      if ((value as number) < item.min! || (value as number) > item.max!)
        return `it goes from ${item.min} to ${item.max}`;
      if (value !== undefined) item.value = value;
      item.onchange?.(item.value);
      if (isActive()) draw();
    };
    const choices: Choices = {};
    for (const key of keys) choices[labelOf(key)] = (value) => choose(menu[key], value);
    const isActive = present(draw, choices, {
      ...options,
      back: options.back ?? (menu[BACK] as Callback),
    });
    return { draw, scroller: { scroll: 0, draw, drawItem: draw, isActive } };
  }

  kit.define(kit.globals.E as object, {
    showMessage,
    showPrompt,
    showScroller,
    showMenu,
    showAlert: (message: unknown, options?: string | PromptOptions) =>
      showPrompt(message, { ...titled(options), buttons: { Ok: 1 } }),
  });

  kit.controls.choose = (label, json) => {
    const labels = Object.keys(offered);
    if (labels.length === 0) return "no menu or prompt is shown";
    if (!labels.includes(label)) return `the choices are ${labels.join(", ")}`;
    return offered[label](JSON.parse(json).value) ?? undefined;
  };
}
