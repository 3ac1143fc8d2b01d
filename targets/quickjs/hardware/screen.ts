// The text on a device's screen.

import type { ScreenPort } from "../globals/base/kit";

/** A clock draws a new text every second, so there is an end to what is kept. */
const MOST_TEXTS = 10_000;

interface Text {
  text: string;
  x: number;
  y: number;
}

export class Screen {
  /** Each different text, in the order in which it was first drawn. */
  readonly drawn = new Set<string>();
  private shown: Text[] = [];

  readonly port: ScreenPort = {
    drawText: (text, x, y, reachX, reachY, isOnScreen) => {
      if (text.trim() === "") return;
      if (this.drawn.size < MOST_TEXTS) this.drawn.add(text);
      if (!isOnScreen) return;
      this.port.clearText(x - reachX, y - reachY, x + reachX, y + reachY);
      this.shown = [...this.shown.slice(-MOST_TEXTS), { text, x, y }];
    },
    // A text is gone once its centre has been drawn over.
    clearText: (x1, y1, x2, y2) => {
      const isBetween = (value: number, a: number, b: number): boolean =>
        value >= Math.min(a, b) && value <= Math.max(a, b);
      this.shown = this.shown.filter(({ x, y }) => !(isBetween(x, x1, x2) && isBetween(y, y1, y2)));
    },
  };

  /** What is on it now, from top to bottom. */
  get texts(): string[] {
    return this.shown.toSorted((a, b) => a.y - b.y || a.x - b.x).map(({ text }) => text);
  }

  clear(): void {
    this.shown = [];
  }
}
