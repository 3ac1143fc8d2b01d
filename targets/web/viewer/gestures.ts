// Zooming and panning by finger and wheel. uPlot itself knows only the mouse's drag.

import type { Range } from "./axis";

/** A wheel's click of 100 pixels changes the span by about a fifth. */
const ZOOM_PER_PIXEL = 0.002;

/** The range of another span in which the position at `share` of the width stays where it is. */
export function zoomed([from, to]: Range, factor: number, share = 0.5): Range {
  const start = from + (to - from) * share * (1 - factor);
  return [start, start + (to - from) * factor];
}

export function panned([from, to]: Range, share: number): Range {
  return [from + (to - from) * share, to + (to - from) * share];
}

export function addGestures(
  area: HTMLElement,
  move: (change: (range: Range) => Range) => void,
): void {
  function shareAt({ clientX }: MouseEvent): number {
    const { left, width } = area.getBoundingClientRect();
    return (clientX - left) / width;
  }

  // The wheel alone scrolls the page. A touchpad's pinch comes as Ctrl and the wheel.
  area.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    move((range) => zoomed(range, Math.exp(ZOOM_PER_PIXEL * event.deltaY), shareAt(event)));
  };

  const fingers = new Map<number, number>();
  area.onpointerdown = (event) => {
    if (event.pointerType === "touch") fingers.set(event.pointerId, shareAt(event));
  };
  area.onpointerup = area.onpointercancel = (event) => fingers.delete(event.pointerId);
  area.onpointermove = (event) => {
    const before = fingers.get(event.pointerId);
    if (before === undefined) return;
    const now = shareAt(event);
    const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
    fingers.set(event.pointerId, now);
    if (other === undefined) return move((range) => panned(range, before - now));
    const factor = (before - other) / (now - other);
    if (factor > 0 && factor < Infinity) move((range) => zoomed(range, factor, other));
  };
}
