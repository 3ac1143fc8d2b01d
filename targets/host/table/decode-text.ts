// Turns a file's bytes into text, whatever it was saved as.

import { joinChunks, peekChunks } from "../chunks";
import { DataError, UsageError } from "../errors";
import { MAX_ROW_CHARACTERS } from "./records";

const ASSUMED_CODE_PAGE = "windows-1252";
/** Text is made of no more bytes than this at a time, unless one line needs it. */
const BLOCK_BYTES = 1 << 16;

/** Is given each chunk, and then nothing. What it cannot read becomes U+FFFD. */
export type Decode = (bytes?: Uint8Array) => string;
type Notice = (message: string) => void;

let hostDecoder: (encoding: string) => Decode | undefined = () => undefined;

/** Lets a host offer encodings that the web's standard lacks, such as DOS's and UTF-32. */
export function useEncodings(decoderFor: typeof hostDecoder): void {
  hostDecoder = decoderFor;
}

function standardDecoder(encoding: string): Decode {
  try {
    const decoder = new TextDecoder(encoding);
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    throw new UsageError(
      `--encoding ${encoding} is not known; try utf-8, utf-16le or windows-1252`,
    );
  }
}

const decoderFor = (encoding: string): Decode => hostDecoder(encoding) ?? standardDecoder(encoding);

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

function* decodeAs(
  chunks: Iterable<Uint8Array>,
  encoding: string,
  notice: Notice,
): Generator<string> {
  const decode = decoderFor(encoding);
  const isUnicode = /^(utf|ucs)/i.test(encoding);
  let bytes = 0;
  for (const chunk of chunks) {
    const text = decode(chunk);
    if (!isUnicode && text.includes("\ufffd")) {
      throw new DataError(
        `it holds bytes that ${encoding} lacks: name the right --encoding, or use encode if it is no table`,
      );
    }
    bytes += chunk.length;
    yield text;
  }
  if (bytes % 2 && /16/.test(encoding) && isUnicode) {
    notice("the UTF-16 text is cut short in its last character, which is lost");
  }
  yield decode();
}

const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13;

/** Blocks of whole lines. A line that is too long for a row is passed on, to be refused there. */
function* lineBlocks(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let [waiting, waitingBytes]: [Uint8Array[], number] = [[], 0];
  for (const chunk of chunks) {
    for (let from = 0; from < chunk.length; from += BLOCK_BYTES) {
      const block = chunk.subarray(from, from + BLOCK_BYTES);
      const end = block.findLastIndex(isLineEnd) + 1;
      if (end > 0 || waitingBytes > 4 * MAX_ROW_CHARACTERS) {
        yield joinChunks([...waiting, block.subarray(0, end)]);
        [waiting, waitingBytes] = [[], 0];
      }
      waiting.push(block.subarray(end));
      waitingBytes += block.length - end;
    }
  }
  yield joinChunks(waiting);
}

/** A line that is not UTF-8 is read by a code page, so a character cut in half harms no other line. */
function* decodeUtf8(
  chunks: Iterable<Uint8Array>,
  assumeCodePage: (line: number) => void,
): Generator<string> {
  const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const tryUtf8 = (bytes: Uint8Array): string | undefined => {
    try {
      return utf8.decode(bytes);
    } catch {
      return undefined;
    }
  };
  let codePage: Decode | undefined;
  let line = 1;
  function* byLine(block: Uint8Array): Generator<string> {
    for (let from = 0, to = 1; to <= block.length; to++) {
      if (to < block.length && !isLineEnd(block[to - 1])) continue;
      const bytes = block.subarray(from, to);
      const text = tryUtf8(bytes);
      if (text === undefined && !codePage) {
        assumeCodePage(line);
        codePage = standardDecoder(ASSUMED_CODE_PAGE);
      }
      yield text ?? codePage!(bytes);
      if (block[to - 1] === 10) line++;
      from = to;
    }
  }
  for (const block of lineBlocks(chunks)) {
    const text = tryUtf8(block);
    if (text !== undefined) line += text.split("\n").length - 1;
    yield text ?? [...byLine(block)].join("");
  }
}

export function* decodeText(
  input: Iterable<Uint8Array>,
  encoding: string | undefined,
  notice: Notice,
): Generator<string> {
  if (encoding !== undefined) decoderFor(encoding);
  const { head, chunks } = peekChunks(input, 1024);
  const known = markedEncoding(head) ?? encoding;
  if (known === undefined && head.includes(0) && !looksLikeText(head)) {
    throw new DataError("it is not a text file; for other files use encode");
  }
  if (known !== undefined && !/^utf-?8$/i.test(known))
    return yield* decodeAs(chunks, known, notice);
  let isFirst = true;
  for (const text of decodeUtf8(chunks, (line) => {
    if (known) throw new DataError(`line ${line} is not UTF-8: name the file's --encoding`);
    notice(
      `line ${line} is not UTF-8, so it and any like it are read as ${ASSUMED_CODE_PAGE}; --encoding names another`,
    );
  })) {
    yield isFirst ? text.replace(/^\ufeff/, "") : text;
    isFirst = false;
  }
}

/** A logger that lost power may leave zero bytes in its text, but few other control codes. */
function looksLikeText(head: Uint8Array): boolean {
  const controls = head.filter((byte) => byte > 0 && byte < 32 && (byte < 9 || byte > 13)).length;
  return head[0] !== 0 && controls <= 1;
}
