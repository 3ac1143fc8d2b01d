import { CRC_START, updateCrc } from "../../../../src/core/crc32";
import { joinChunks } from "../../chunks";
import { deflateText } from "../../deflate-text";
import { DataError } from "../../errors";
import {
  type Annex,
  dictionaryOf,
  type Labels,
  LENGTH_BYTES,
  MOST_TEXT_BYTES,
  VERSION_2,
} from "../layout/annex";
import { needsVersion2 } from "../layout/layout";
import { joinTextRows } from "../layout/text-rows";

export type AnnexContent = Omit<Annex, "labelsId">;

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
const bytesOf = (value: number, count: number): Uint8Array =>
  Uint8Array.from({ length: count }, (_, at) => value >>> (8 * (count - 1 - at)));

export function labelsIdOf({ preamble, headerRow }: Labels): Uint8Array {
  const bytes = utf8(JSON.stringify([preamble, headerRow]));
  return bytesOf(~updateCrc(CRC_START, bytes, 0, bytes.length), 4);
}

export const isVersion2 = ({ parts, layout }: AnnexContent): boolean =>
  parts !== undefined || needsVersion2(layout ?? []);

export function writeAnnex(labelsId: Uint8Array, content: AnnexContent): Uint8Array {
  const { labels, layout, parts, order, textRows = [], innerFrames = new Uint8Array() } = content;
  if (!labels && !layout && !parts) return labelsId;
  const version = isVersion2(content) ? 2 : 1;
  const json = JSON.stringify({ labels, layout, parts, order });
  const text = utf8(version === 1 ? json : `${json}\n${joinTextRows(textRows)}`);
  if (text.length > MOST_TEXT_BYTES) throw new DataError("the rows hold too much text for a frame");
  const deflated = deflateText(text, { dictionary: dictionaryOf(version) });
  if (version === 1) return joinChunks([labelsId, deflated]);
  const start = [labelsId, Uint8Array.of(VERSION_2), bytesOf(deflated.length, LENGTH_BYTES)];
  return joinChunks([...start, deflated, innerFrames]);
}
