// `Graphics`, for its text. Fonts, colours and sizes are kept, and arguments are checked as on a
// board, but no pixel is drawn: the host keeps each text with its place.

import type { Kit } from "../base/kit";

interface Font {
  name: string;
  height: number;
  /** One for all characters, or a string with one for each from `firstCode`. */
  widths: number | string;
  firstCode: number;
  scaleX: number;
  scaleY: number;
}

interface ImageMetrics {
  width: number;
  height: number;
  bpp: number;
  transparent?: boolean;
  /** With its header and palette. */
  bytes?: number;
}

interface State {
  width: number;
  height: number;
  bpp: number;
  isScreen: boolean;
  isTurned?: boolean;
  font: Font;
  alignX: number;
  alignY: number;
  color: number;
  background: number;
}

type Rect = { x: number; y: number; x2?: number; y2?: number; w?: number; h?: number };
type Corner = number | Rect;

/** What the watch's own screens use of `g`. */
export interface Screen {
  theme: Record<string, unknown>;
  reset(): Screen;
  clearRect(rect: Rect): Screen;
  setFont(name: string, size?: number): Screen;
  setFontAlign(x: number, y: number): Screen;
  drawString(text: unknown, x: number, y: number): Screen;
  drawImage(image: unknown, x: number, y: number): Screen;
  stringMetrics(text: unknown): { width: number; height: number };
  imageMetrics(image: unknown): ImageMetrics;
  wrapString(text: unknown, width: number): string[];
}

export function installGraphics(kit: Kit): void {
  const { port } = kit;
  const isWatch = kit.firmware.id === "BANGLEJS2";
  const SCREEN = { width: 176, height: 176, bpp: 3 };
  /** Width and height. The widths of the proportional fonts are their mean for digits. */
  const FONTS: Record<string, number[]> = { "4x6": [4, 6], "6x8": [6, 8] };
  const WATCH_FONTS = {
    "12x20": [10.8, 20],
    14: [7, 14],
    17: [9, 17],
    22: [10, 22],
    28: [11.8, 28],
    "6x15": [6.1, 15],
  };
  const VECTOR_WIDTH = 0.6;
  const theme = isWatch
    ? {
        fg: 0,
        bg: 0xffff,
        fg2: 0,
        bg2: 0xbfff,
        fgH: 0,
        bgH: 0x07ff,
        fgW: 0,
        bgW: 0xffff,
        dark: false,
      }
    : { fg: -1, bg: 0, fg2: -1, bg2: 0, fgH: 0, bgH: -1, dark: true };
  const states = new WeakMap<object, State>();
  const stateOf = (graphics: object): State => states.get(graphics)!;
  const fontOf = (
    name: string,
    widths: Font["widths"],
    height: number,
    scaleX = 1,
    scaleY = scaleX,
  ): Font => ({ name, widths, height, firstCode: 0, scaleX, scaleY });
  const FIRST_FONT = fontOf("4x6", 4, 6);

  function metricsOf(image: unknown, at = 0): ImageMetrics {
    const bytes = image instanceof ArrayBuffer ? new Uint8Array(image) : image;
    if (typeof bytes === "string" || bytes instanceof Uint8Array) {
      const [width, height, format] = [0, 1, 2].map((index) =>
        typeof bytes === "string" ? bytes.charCodeAt(at + index) : bytes[at + index],
      );
      const [HAS_TRANSPARENT, HAS_PALETTE, BPP] = [128, 64, 63];
      if (!(format & BPP)) throw new Error("Expecting valid Image");
      const bpp = format & BPP;
      const extra = (format & HAS_TRANSPARENT ? 1 : 0) + (format & HAS_PALETTE ? 2 << bpp : 0);
      const size = 3 + extra + Math.ceil((width * height * bpp) / 8);
      return { width, height, bpp, transparent: format >= HAS_TRANSPARENT, bytes: size };
    }
    if (Object(image) !== image) throw new Error("First argument must be Object or String");
    const {
      width,
      height,
      bpp = 1,
      buffer,
      transparent,
    } = states.has(image as object)
      ? { ...stateOf(image as object), buffer: true, transparent: undefined }
      : (image as ImageMetrics & { buffer: unknown });
    if (!(width > 0 && height > 0) || buffer === undefined)
      throw new Error("Expecting valid Image");
    return { width, height, bpp, transparent: transparent !== undefined };
  }

  /** A string may hold images, each behind a zero byte. */
  function measure(
    { font }: State,
    text: string,
  ): { width: number; height: number; shown: string } {
    const lineHeight = font.height * font.scaleY;
    let [width, x, lines, tallest, shown] = [0, 0, 1, lineHeight, ""];
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 0 && text.charCodeAt(at + 3) & 63) {
        const image = metricsOf(text, at + 1);
        at += image.bytes!;
        x += image.width;
        tallest = Math.max(tallest, image.height);
      } else {
        const { widths } = font;
        const own =
          typeof widths === "number" ? widths : widths.charCodeAt(code - font.firstCode) || 0;
        if (text[at] === "\n") lines++;
        x = text[at] === "\n" ? 0 : x + own * font.scaleX;
        if (code > 0) shown += text[at];
      }
      width = Math.max(width, x);
    }
    return { width: Math.round(width), height: tallest + (lines - 1) * lineHeight, shown };
  }

  function toColor(red: unknown, green?: number, blue?: number): number {
    if (typeof red === "string") {
      if (!/^#(...){1,2}$/.test(red))
        throw new Error("If Color is a String, it must be of the form '#rrggbb' or '#rgb'");
      const digits = red.length === 4 ? red.slice(1).replace(/./g, "$&$&") : red.slice(1);
      const [r, g, b] = digits.match(/../g)!.map((pair) => parseInt(pair, 16) / 255);
      return toColor(r, g, b);
    }
    if (green === undefined || blue === undefined) return Number(red) & 0xffff;
    const level = (part: unknown): number => Math.min(Math.max((Number(part) * 256) | 0, 0), 255);
    return ((level(red) >> 3) << 11) | ((level(green) >> 2) << 5) | (level(blue) >> 3);
  }

  function wipe(graphics: object, x1: Corner, y1?: number, x2?: number, y2?: number): void {
    if (!stateOf(graphics).isScreen) return;
    if (typeof x1 === "object" && x1) {
      const { x = 0, y = 0, w = 0, h = 0 } = x1;
      return wipe(graphics, +x, y, x1.x2 ?? x + w - 1, x1.y2 ?? y + h - 1);
    }
    port.clearText(+x1, +y1!, +x2!, +y2!);
  }

  function create(width: number, height: number, bpp: number, isScreen = false): Graphics {
    const graphics = Object.create(Graphics.prototype);
    states.set(graphics, { width, height, bpp, isScreen } as State);
    return graphics.reset();
  }

  class Graphics {
    static createArrayBuffer(width: number, height: number, bpp: number): Graphics {
      if (!(width >= 1 && height >= 1)) throw new Error("Invalid Size");
      if (![1, 2, 4, 8, 16, 24, 32].includes(bpp)) throw new Error("Invalid BPP");
      const buffer = new ArrayBuffer(Math.ceil(((width | 0) * (height | 0) * bpp) / 8));
      return Object.assign(create(width | 0, height | 0, bpp), { buffer });
    }

    static createImage(art: string): object {
      const lines = art.replace(/^\n|\n$/g, "").split("\n");
      const width = Math.max(...lines.map(({ length }) => length));
      const bytes = new Uint8Array(Math.ceil((width * lines.length) / 8));
      [...lines.map((line) => line.padEnd(width)).join("")].forEach((pixel, at) => {
        if (pixel !== " " && pixel !== ".") bytes[at >> 3] |= 128 >> (at & 7);
      });
      return { width, height: lines.length, buffer: kit.toText(bytes) };
    }

    static getInstance(): unknown {
      return kit.globals.g;
    }

    get theme(): object {
      return { ...theme };
    }
    setTheme(changes: Record<string, unknown>): this {
      for (const [name, value] of Object.entries(changes))
        Object.assign(theme, { [name]: name === "dark" ? Boolean(value) : toColor(value) });
      return this;
    }
    reset(): this {
      const fresh = {
        font: FIRST_FONT,
        alignX: -1,
        alignY: -1,
        color: theme.fg,
        background: theme.bg,
      };
      Object.assign(stateOf(this), fresh);
      return this;
    }

    getWidth(): number {
      const { width, height, isTurned } = stateOf(this);
      return isTurned ? height : width;
    }
    getHeight(): number {
      const { width, height, isTurned } = stateOf(this);
      return isTurned ? width : height;
    }
    getBPP(): number {
      return stateOf(this).bpp;
    }
    setRotation(quarters: number): this {
      stateOf(this).isTurned = (quarters & 1) === 1;
      return this;
    }

    toColor(red: unknown, green?: number, blue?: number): number {
      return toColor(red, green, blue);
    }
    blendColor(from: unknown, to: unknown, amount: number): number {
      const [a, b] = [toColor(from), toColor(to)];
      const blend = (mask: number): number =>
        ((a & mask) * (1 - amount) + (b & mask) * amount) & mask;
      return blend(0xf800) | blend(0x07e0) | blend(0x001f);
    }
    setColor(red: unknown, green?: number, blue?: number): this {
      stateOf(this).color = toColor(red, green, blue);
      return this;
    }
    setBgColor(red: unknown, green?: number, blue?: number): this {
      stateOf(this).background = toColor(red, green, blue);
      return this;
    }
    getColor(): number {
      return stateOf(this).color;
    }
    getBgColor(): number {
      return stateOf(this).background;
    }

    clear(resets?: unknown): this {
      wipe(this, -Infinity, -Infinity, Infinity, Infinity);
      return resets ? this.reset() : this;
    }
    clearRect(x1: Corner, y1?: number, x2?: number, y2?: number): this {
      wipe(this, x1, y1, x2, y2);
      return this;
    }
    fillRect(x1: Corner, y1?: number, x2?: number, y2?: number): this {
      wipe(this, x1, y1, x2, y2);
      return this;
    }

    setFont(name: unknown, size?: number): this | undefined {
      if (name === undefined) return;
      const [, family, scale] = /^(Vector|[^:]*):?(.*)$/s.exec(`${name}`)!;
      const [x = size ?? 1, y = x] = scale ? scale.split("x").map(parseFloat) : [];
      if (family === "Vector") return this.setFontVector(y);
      const [scaleX, scaleY] = [x, y].map((each) => Math.max(1, each | 0));
      const setOwn = (this as unknown as Record<string, (scale: number) => void>)[
        `setFont${family}`
      ];
      if (FONTS[family]) stateOf(this).font = fontOf(family, FONTS[family][0], FONTS[family][1]);
      else if (family && setOwn) setOwn.call(this, scaleY);
      else throw new Error(`Unknown font "${family}"`);
      if (FONTS[family] || scaleX !== scaleY)
        stateOf(this).font = { ...stateOf(this).font, scaleX, scaleY };
      return this;
    }
    setFontBitmap(): this {
      stateOf(this).font = FIRST_FONT;
      return this;
    }
    setFontVector(size: number): this {
      stateOf(this).font = fontOf("Vector", VECTOR_WIDTH, 1, Math.max(1, size | 0));
      return this;
    }
    /** `height` also holds the scale, in its second byte. */
    setFontCustom(
      bitmap: unknown,
      firstCode: number,
      widths: Font["widths"],
      height: number,
    ): this {
      if (typeof bitmap !== "string") throw new Error("Font bitmap must be a String");
      stateOf(this).font = {
        ...fontOf("Custom", widths, height & 255, (height >> 8) & 255 || 1),
        firstCode,
      };
      return this;
    }
    /** The second byte of such a font is its height. */
    setFontPBF(file: string, scale = 1): this {
      if (typeof file !== "string") throw new Error("Font must be a String");
      const height = file.charCodeAt(1);
      stateOf(this).font = fontOf("Custom", VECTOR_WIDTH * height, height, scale);
      return this;
    }
    setFontAlign(x: number, y: number): this {
      Object.assign(stateOf(this), { alignX: Math.sign(x) || 0, alignY: Math.sign(y) || 0 });
      return this;
    }
    getFont(): string {
      const { name, scaleX, scaleY } = stateOf(this).font;
      if (scaleX !== scaleY) return `${name}:${scaleX}x${scaleY}`;
      return scaleX > 1 && name !== "Custom" ? `${name}:${scaleX}` : name;
    }
    getFonts(): string[] {
      const own = Object.getOwnPropertyNames(Graphics.prototype)
        .filter((name) => /^setFont(?!$|Align|Bitmap|Custom|PBF|Vector)/.test(name))
        .map((name) => name.slice("setFont".length));
      return [...Object.keys(FONTS), ...own, "Vector"];
    }
    getFontHeight(): number {
      const { height, scaleY } = stateOf(this).font;
      return height * scaleY;
    }

    stringWidth(text: unknown): number {
      return measure(stateOf(this), `${text}`).width;
    }
    stringMetrics(text: unknown): object {
      const { width, height } = measure(stateOf(this), `${text}`);
      return { width, height, unrenderableChars: false, imageCount: 0, maxImageHeight: 0 };
    }
    wrapString(text: unknown, width: number): string[] | undefined {
      if (!(width > 0)) return;
      const lines: string[] = [];
      for (const paragraph of text === undefined || text === "" ? [] : `${text}`.split("\n")) {
        let line = "";
        for (let word of paragraph.split(" ")) {
          if (line && this.stringWidth(`${line} ${word}`) <= width) word = `${line} ${word}`;
          else if (line) lines.push(line);
          for (
            let fits;
            word.length > 1 && this.stringWidth(word) > width;
            word = word.slice(fits)
          ) {
            for (fits = 1; this.stringWidth(word.slice(0, fits + 1)) <= width;) fits++;
            lines.push(word.slice(0, fits));
          }
          line = word;
        }
        lines.push(line);
      }
      return lines;
    }
    /** Sets the largest font in which the text fits. */
    findFont(
      text: unknown,
      { w = this.getWidth(), h = this.getHeight(), wrap = false, max = Infinity } = {},
    ): object {
      let found = {};
      for (const font of [...(isWatch ? ["28", "22", "17", "14"] : []), "6x8", "4x6"]) {
        if (this.setFont(font)!.getFontHeight() > max) continue;
        const fitted = wrap ? (this.wrapString(text, w)?.join("\n") ?? "") : `${text}`;
        const { width, height } = measure(stateOf(this), fitted);
        found = { text: fitted, font, w: width, h: height };
        if (width <= w && height <= h) break;
      }
      return found;
    }
    drawString(text: unknown, x = 0, y = 0): this {
      const state = stateOf(this);
      const { width, height, shown } = measure(state, `${text}`);
      const middleX = +x - (state.alignX * width) / 2;
      const middleY = +y - (state.alignY * height) / 2;
      const half = this.getFontHeight() / 2;
      port.drawText(shown, middleX, middleY, width / 2, half, +state.isScreen);
      return this;
    }

    imageMetrics(image: unknown): object {
      const { width, height, bpp, transparent, bytes } = metricsOf(image);
      const frames = bytes
        ? 1 + Math.floor(((image as string).length - bytes) / Math.ceil((width * height * bpp) / 8))
        : 1;
      return { width, height, bpp, transparent, ...(frames > 1 && { frames }) };
    }
    drawImage(image: unknown): this {
      metricsOf(image);
      return this;
    }
    drawImages(layers: { image: unknown }[]): this {
      layers.forEach(({ image }) => metricsOf(image));
      return this;
    }
    asImage(type?: unknown): unknown {
      const { width, height, bpp } = stateOf(this);
      const buffer = new ArrayBuffer(Math.ceil((width * height * bpp) / 8));
      if (((type as { type?: string })?.type ?? type) !== "string")
        return { width, height, bpp, buffer };
      return String.fromCharCode(width, height, bpp) + "\0".repeat(buffer.byteLength);
    }
    getPixel(): number {
      port.warn("getPixel gives the background colour, since the simulator draws no pixels");
      return this.getBgColor();
    }
    getModified(): object {
      return { x1: 0, y1: 0, x2: this.getWidth() - 1, y2: this.getHeight() - 1 };
    }

    transformVertices(points: number[], how: number[] | Record<string, number>): number[] {
      const { x = 0, y = 0, scale = 1, rotate = 0 } = how as Record<string, number>;
      const [cos, sin] = [scale * Math.cos(rotate), scale * Math.sin(rotate)];
      const [a, b, c, d, e, f] = how.length ? (how as number[]) : [cos, sin, -sin, cos, x, y];
      return [].map.call(points, (_, at) =>
        at % 2 ? b * points[at - 1] + d * points[at] + f : a * points[at] + c * points[at + 1] + e,
      ) as number[];
    }
    quadraticBezier([x0, y0, x1, y1, x2, y2]: number[], { count = 5 } = {}): number[] {
      const points = [];
      for (let at = 0; at <= count; at++) {
        const [t, u] = [at / count, 1 - at / count];
        points.push(
          u * u * x0 + 2 * u * t * x1 + t * t * x2,
          u * u * y0 + 2 * u * t * y1 + t * t * y2,
        );
      }
      return points.map(Math.round);
    }
  }

  const SHAPES =
    "setPixel drawRect fillCircle drawCircle drawCircleAA fillEllipse drawEllipse fillAnnulus drawLine drawLineAA drawLineString lineTo moveTo drawPoly drawPolyAA fillPoly fillPolyAA floodFill scroll blit filter setClipRect";
  for (const name of SHAPES.split(" ")) {
    kit.define(Graphics.prototype, {
      [name](this: Graphics) {
        return this;
      },
    });
  }
  kit.accept(Graphics.prototype, "flip");
  for (const [name, [width, height]] of Object.entries(isWatch ? WATCH_FONTS : {})) {
    kit.define(Graphics.prototype, {
      [`setFont${name}`](this: Graphics, scale = 1) {
        stateOf(this).font = fontOf("Custom", width, height, scale);
        return this;
      },
    });
  }
  kit.define(kit.globals, { Graphics });
  if (!isWatch) return;
  const g = create(SCREEN.width, SCREEN.height, SCREEN.bpp, true);
  kit.define(kit.globals, { g });
  // On a watch it is a variable, which a program's own `var g` leaves as it is.
  Object.assign(globalThis, { g });
}
