// Turns a file's bytes into text, whatever it was saved as.

import iconv from "iconv-lite";
import { peekChunks } from "../chunks";
import { DataError, UsageError } from "../errors";

const ASSUMED_CODE_PAGE = "windows-1252";

function markedEncoding(head: Uint8Array): string | undefined {
  const starts = (...bytes: number[]): boolean => bytes.every((byte, at) => head[at] === byte);
  if (starts(0xff, 0xfe, 0, 0)) return "utf-32le";
  if (starts(0, 0, 0xfe, 0xff)) return "utf-32be";
  if (starts(0xff, 0xfe)) return "utf-16le";
  if (starts(0xfe, 0xff)) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero halves of its digits and separators.
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at & 1] += byte ? 0 : 1));
  if (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 8) return "utf-16be";
  return undefined;
}

function* decodeAs(chunks: Iterable<Uint8Array>, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  const isUnicode = /^(utf|ucs)/i.test(encoding);
  let bytes = 0;
  for (const chunk of chunks) {
    const text = decoder.write(Buffer.from(chunk));
    if (!isUnicode && text.includes("\ufffd")) {
      throw new DataError(
        `it holds bytes that ${encoding} lacks: name the right --encoding, or use encode if it is no table`,
      );
    }
    bytes += chunk.length;
    yield text;
  }
  if (bytes % 2 && /16/.test(encoding) && isUnicode)
    throw new DataError("the UTF-16 text is cut short");
  yield decoder.end() ?? "";
}

/** Reads UTF-8, unless the first text that is not ASCII shows that it is something else. */
function* decodeUnmarked(
  chunks: Iterable<Uint8Array>,
  assumeCodePage: (() => void) | undefined,
): Generator<string> {
  const utf8 = new TextDecoder("utf-8", { fatal: true });
  const iterator = chunks[Symbol.iterator]();
  /** Bytes since the last character that came out, which a code page would have to read. */
  let undecoded: Uint8Array[] = [];
  let isAscii = true;
  for (let lines = 1, done = false; !done;) {
    const next = iterator.next();
    done = next.done === true;
    let text: string;
    try {
      if (!done) undecoded.push(next.value);
      text = utf8.decode(next.value, { stream: !done });
    } catch {
      if (!isAscii || !assumeCodePage) {
        throw new DataError(`from line ${lines} on it is not all UTF-8: name its --encoding`);
      }
      assumeCodePage();
      yield* decodeAs(undecoded, ASSUMED_CODE_PAGE);
      yield* decodeAs({ [Symbol.iterator]: () => iterator }, ASSUMED_CODE_PAGE);
      return;
    }
    isAscii &&= Buffer.byteLength(text) === text.length;
    undecoded = isAscii ? [Buffer.concat(undecoded).subarray(text.length)] : [];
    lines += text.split("\n").length - 1;
    yield text;
  }
}

export function* decodeText(
  input: Iterable<Uint8Array>,
  encoding: string | undefined,
  notice: (message: string) => void,
): Generator<string> {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new UsageError(
      `--encoding ${encoding} is not known; try utf-8, utf-16le or windows-1252`,
    );
  }
  const { head, chunks } = peekChunks(input, 1024);
  const known = markedEncoding(head) ?? encoding;
  if (known === undefined && head.includes(0) && !looksLikeText(head)) {
    throw new DataError("it is not a text file; for other files use encode");
  }
  if (known !== undefined && !/^utf-?8$/i.test(known)) return yield* decodeAs(chunks, known);
  const assume = (): void =>
    notice(`it is not UTF-8, so it is read as ${ASSUMED_CODE_PAGE}; --encoding names another`);
  const hasUtf8Mark = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
  yield* decodeUnmarked(chunks, known || hasUtf8Mark ? undefined : assume);
}

/** A logger that lost power may leave zero bytes in its text, but few other control codes. */
function looksLikeText(head: Uint8Array): boolean {
  const controls = head.filter((byte) => byte > 0 && byte < 32 && (byte < 9 || byte > 13)).length;
  return head[0] !== 0 && controls <= 1;
}
