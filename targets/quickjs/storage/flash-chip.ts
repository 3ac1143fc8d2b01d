// NOR flash: a write only clears bits, and only the erasing of a whole page sets them again.
// Its work is counted in steps, and the power can fail before any of them.

export const ERASED = 0xff;
export const WORD_BYTES = 4;

/** Thrown in the midst of a write or an erase. What was done until then stays. */
export class PowerCut extends Error {}

/** A program's data takes a step for each byte, and the firmware's own writes one for each word. */
export type WriteKind = "data" | "file header" | "file erase" | "compaction";

/** One write or page erase, as a range of steps. */
export interface FlashOperation {
  kind: WriteKind | "page erase";
  firstStep: number;
  steps: number;
}

interface Page {
  bytes: Uint8Array;
  /** How often each word has been programmed since the page was erased. */
  programs: Uint16Array;
}

export class FlashChip {
  steps = 0;
  /** The bytes of programs' data. */
  writtenBytes = 0;
  pageErases = 0;
  /** The erases of the most worn page. */
  mostPageErases = 0;
  /** Words that were programmed again before their page was erased. */
  reprogrammedWords = 0;
  mostWordPrograms = 0;
  /** The power fails when this many steps are done, or data bytes written, and another is due. */
  cutAtStep = Infinity;
  cutAtByte = Infinity;
  onOperation: ((operation: FlashOperation) => void) | undefined;
  /** By page number. An erased page is left out. */
  private readonly pages = new Map<number, Page>();
  private readonly erases = new Map<number, number>();

  constructor(
    readonly capacity: number,
    readonly pageBytes: number,
  ) {}

  pageStart(address: number): number {
    return address - (address % this.pageBytes);
  }

  read(address: number, length: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(length).fill(ERASED);
    this.eachPage(address, length, (number, from, to, done) => {
      const page = this.pages.get(number);
      if (page) bytes.set(page.bytes.subarray(from, to), done);
    });
    return bytes;
  }

  isErased(address: number, length: number): boolean {
    let isErased = true;
    this.eachPage(address, length, (number, from, to) => {
      const bytes = this.pages.get(number)?.bytes;
      for (let at = from; bytes && isErased && at < to; at++) isErased = bytes[at] === ERASED;
    });
    return isErased;
  }

  write(address: number, bytes: Uint8Array, kind: WriteKind): void {
    if (bytes.length === 0) return;
    const isData = kind === "data";
    const stepBytes = isData ? 1 : WORD_BYTES;
    const wanted = Math.ceil(bytes.length / stepBytes);
    const steps = this.spend(kind, wanted, isData ? this.cutAtByte - this.writtenBytes : Infinity);
    if (isData) this.writtenBytes += steps;
    this.program(address, bytes.subarray(0, steps * stepBytes));
    if (steps < wanted) throw new PowerCut();
  }

  erasePage(address: number): void {
    if (this.spend("page erase", 1, Infinity) === 0) throw new PowerCut();
    const number = Math.floor(address / this.pageBytes);
    const erases = (this.erases.get(number) ?? 0) + 1;
    this.pages.delete(number);
    this.erases.set(number, erases);
    this.pageErases++;
    this.mostPageErases = Math.max(this.mostPageErases, erases);
  }

  /** Erases each page that holds a part of the range. */
  erasePages(start: number, end: number): void {
    for (let page = this.pageStart(start); page < end; page += this.pageBytes) this.erasePage(page);
  }

  /** Puts bytes in place before the run: no step, and no wear. */
  preload(address: number, bytes: Uint8Array): void {
    this.eachPage(address, bytes.length, (number, from, to, done) =>
      this.page(number).bytes.set(bytes.subarray(done, done + to - from), from),
    );
  }

  /** Returns how many of the wanted steps come before the power fails. */
  private spend(kind: FlashOperation["kind"], wanted: number, most: number): number {
    this.onOperation?.({ kind, firstStep: this.steps, steps: wanted });
    const steps = Math.min(wanted, most, this.cutAtStep - this.steps);
    this.steps += steps;
    return steps;
  }

  private program(address: number, bytes: Uint8Array): void {
    this.eachPage(address, bytes.length, (number, from, to, done) => {
      const page = this.page(number);
      for (let at = from; at < to; at++) page.bytes[at] &= bytes[done + at - from];
      for (let word = Math.floor(from / WORD_BYTES); word * WORD_BYTES < to; word++) {
        const programs = ++page.programs[word];
        if (programs === 2) this.reprogrammedWords++;
        this.mostWordPrograms = Math.max(this.mostWordPrograms, programs);
      }
    });
  }

  private page(number: number): Page {
    let page = this.pages.get(number);
    if (!page) {
      page = {
        bytes: new Uint8Array(this.pageBytes).fill(ERASED),
        programs: new Uint16Array(this.pageBytes / WORD_BYTES),
      };
      this.pages.set(number, page);
    }
    return page;
  }

  private eachPage(
    address: number,
    length: number,
    visit: (number: number, from: number, to: number, done: number) => void,
  ): void {
    for (let done = 0; done < length;) {
      const from = (address + done) % this.pageBytes;
      const to = Math.min(this.pageBytes, from + length - done);
      visit(Math.floor((address + done) / this.pageBytes), from, to, done);
      done += to - from;
    }
  }
}
