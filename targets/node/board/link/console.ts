// Questions to a board's console, over a link that may drop or change bytes.
//
// A question and its answer each carry a CRC, so the board never runs damaged code, and a damaged
// answer is asked for again. Ctrl-C is never sent: it could stop a logger in the middle of a row.

import { randomBytes } from "node:crypto";
import { crc32 } from "node:zlib";
import { DataError } from "../../../host/errors";
import type { Link, LinkEvents } from "./link";

/**
 * Gives the value of an expression on the board, or throws what the board threw. The expression may
 * run more than once. It and its value must be ASCII.
 */
export type Evaluate = <T>(expression: string) => Promise<T>;

const XON = "\x11";
const XOFF = "\x13";
/** An escape sequence that clears what was half typed, and DLE, which turns the line's echo off. */
const START_OF_LINE = "\x1b[2H\x10";
const TRIES = 5;
/** The waits for an answer. Together they are long enough for a watch to compact its Storage. */
const WAIT_MILLISECONDS = [1000, 2000, 4000, 8000, 15_000, 30_000, 60_000];
/** A board that has not said a word is given up after this many of them. */
const WAITS_FOR_FIRST_ANSWER = 5;
/** The XON itself can be lost. */
const LONGEST_PAUSE_MILLISECONDS = 5000;
/** Of a program's own output, this much is kept: more than any answer. */
const KEPT_CHARACTERS = 1 << 16;

const enum Answer {
  VALUE = "=",
  THROWN = "!",
  DAMAGED = "?",
}

// A tag is printed in two halves, so that an echo of the line is not taken for the answer.
const nothingRan = (tag: string): string => `print('@'+'${tag};')`;

function question(expression: string, tag: string): string {
  const code =
    `try{r='${Answer.VALUE}'+JSON.stringify([(${expression})])}` +
    `catch(e){r='${Answer.THROWN}'+btoa(''+e)}` +
    `print('@'+'${tag}',E.CRC32(r)|0,r)`;
  const run = `if((E.CRC32(c)|0)==${crc32(code) | 0})eval(c);else ${nothingRan(tag)}`;
  return `${START_OF_LINE}(function(c,r){${run}})(${JSON.stringify(code)})\n`;
}

export class BoardConsole implements LinkEvents {
  private link!: Link;
  private received = "";
  private isPaused = false;
  private isLost = false;
  private hasAnswered = false;
  /** Answers to an earlier command may still be on their way. */
  private readonly session = randomBytes(2).toString("hex");
  private questions = 0;
  private onChange = (): void => {};

  constructor(private readonly port: string) {}

  attach(link: Link): void {
    this.link = link;
  }

  /** Flow control may fall anywhere, even inside an answer. */
  readonly onText = (text: string): void => {
    const [on, off] = [text.lastIndexOf(XON), text.lastIndexOf(XOFF)];
    if (on !== off) this.isPaused = off > on;
    const words = text.replaceAll(XON, "").replaceAll(XOFF, "");
    this.received = this.received.slice(-KEPT_CHARACTERS) + words;
    this.onChange();
  };

  readonly onLoss = (): void => {
    this.isLost = true;
    this.onChange();
  };

  readonly evaluate: Evaluate = async (expression) => {
    for (let tries = 0; tries < TRIES; tries++) {
      const answer = await this.ask(expression);
      const content = answer.slice(1);
      if (answer[0] === Answer.VALUE) return JSON.parse(content)[0] ?? undefined;
      if (answer[0] === Answer.THROWN)
        throw this.failure(`the board says: ${Buffer.from(content, "base64")}`);
    }
    if (/MEMORY|out of memory/.test(this.received))
      throw this.failure("the board is out of memory");
    throw this.failure(`the link damaged a question or its answer, ${TRIES} times over`);
  };

  /**
   * Silence means either that the board is busy or that something was lost. The console takes lines
   * in order, so a short line sent afterwards tells which: it is answered first only after a loss.
   */
  private async ask(expression: string): Promise<string> {
    const tag = `${this.session}.${++this.questions}`;
    const pattern = new RegExp(`@${tag}(?: (\\S*) (.*)|;)\\r?\\n`);
    const isLocked = (): boolean => !this.hasAnswered && this.received.includes("Invalid password");
    this.received = "";
    await this.send(question(expression, tag));
    const waits = WAIT_MILLISECONDS.slice(0, this.hasAnswered ? undefined : WAITS_FOR_FIRST_ANSWER);
    for (const [index, wait] of waits.entries()) {
      if (index > 0) await this.send(`${START_OF_LINE}${nothingRan(tag)}\n`);
      if (!(await this.until(() => pattern.test(this.received) || isLocked(), wait))) continue;
      if (isLocked()) throw this.failure("the board's console is locked with a password");
      this.hasAnswered = true;
      const [, crc, answer = ""] = pattern.exec(this.received)!;
      return `${crc32(answer) | 0}` === crc ? answer : Answer.DAMAGED;
    }
    throw this.failure("the board does not answer");
  }

  private async send(text: string): Promise<void> {
    for (let at = 0; at < text.length; at += this.link.writeLength) {
      await this.until(() => !this.isPaused, LONGEST_PAUSE_MILLISECONDS);
      this.isPaused = false;
      let isSent = false;
      void this.link.write(text.slice(at, at + this.link.writeLength)).then(() => {
        isSent = true;
        this.onChange();
      });
      if (!(await this.until(() => isSent, WAIT_MILLISECONDS.at(-1)!)))
        throw this.failure("the board takes no more data");
    }
  }

  /** Says whether `isTrue` came to hold in time. Throws if the link is lost first. */
  private until(isTrue: () => boolean, milliseconds: number): Promise<boolean> {
    let timer: NodeJS.Timeout;
    return new Promise<boolean>((resolve, reject) => {
      timer = setTimeout(resolve, milliseconds, false);
      this.onChange = () => {
        if (isTrue()) resolve(true);
        else if (this.isLost) reject(this.failure("the connection was lost"));
      };
      this.onChange();
    }).finally(() => clearTimeout(timer));
  }

  private failure(cause: string): DataError {
    return new DataError(`${this.port}: ${cause}`);
  }
}
