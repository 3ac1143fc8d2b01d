import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { describe, expect, it } from "vitest";
import {
  DataError,
  decode,
  encode,
  statusMessage,
  transcode,
  transcodeStream,
  UsageError,
} from "../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import { Status } from "../../src/core/status";
import { checkedRun } from "../conformance/checked-run.mjs";
import { bytesOf, proseBytes, randomBytes } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { RleDecoder, RleEncoder, RunPairDecoder, RunPairEncoder } = bitwring;

const text = proseBytes(1000);
const packed = transcode(new RleEncoder(), text);

describe("transcode", () => {
  it.each([0, 1, 65535, 65536, 65537, 131072, 200_000])(
    "gives what rings give, for %i bytes",
    (length) => {
      const bytes = randomBytes(length);
      const stream = transcode(new RleEncoder(), bytes);
      expectSame(stream, checkedRun(new RleEncoder(), bytes).bytes);
      expectSame(transcode(new RleDecoder(), stream), bytes);
    },
  );

  it("throws a DataError with the status and the place, and can use the codec again", () => {
    const decoder = new RleDecoder();
    const damaged = () => transcode(decoder, packed.with(3, 9));
    expect(damaged).toThrow(DataError);
    expect(damaged).toThrow(expect.objectContaining({ status: Status.BAD_VERSION }));
    expect(damaged).toThrow(/^near byte 4: .*version/);
    expect(transcode(decoder, packed)).toEqual(text);
  });

  it("allows an output of exactly the limit, and not a byte more", () => {
    expect(transcode(new RleDecoder(), packed, { maxOutput: 1000 })).toEqual(text);
    expect(() => transcode(new RleDecoder(), packed, { maxOutput: 999 })).toThrow("limit of 999");
  });

  it("has its own words for every status", () => {
    const statuses = Object.values(Status).filter(Number.isInteger);
    expect(new Set(statuses.map(statusMessage)).size).toBe(statuses.length);
    expect(statuses.map(statusMessage).join()).not.toContain("unknown status");
    expect(statusMessage(-99)).toBe("unknown status -99");
  });
});

describe("transcodeStream", () => {
  const through = (chunks, ...streams) => pipeline(Readable.from(chunks), ...streams, buffer);

  it("gives the same bytes for any chunks, text among them", async () => {
    const chunks = [text.subarray(0, 1), new Uint8Array(0), text.subarray(1), "é"];
    const expected = transcode(new RleEncoder(), Buffer.concat([text, Buffer.from("é")]));
    expectSame(await through(chunks, transcodeStream(new RleEncoder())), expected);
  });

  it.each([0, 300_000])("pipes %i bytes from an encoder into a decoder", async (length) => {
    const bytes = randomBytes(length);
    const halves = [transcodeStream(new RleEncoder()), transcodeStream(new RleDecoder())];
    expectSame(await through(length ? [bytes] : [], ...halves), bytes);
  });

  it("fails on a cut stream, and past its limit", async () => {
    const cut = through([packed.subarray(0, 7)], transcodeStream(new RleDecoder()));
    await expect(cut).rejects.toMatchObject({ name: "DataError", status: Status.TRUNCATED });
    const limited = through([packed], transcodeStream(new RleDecoder(), { maxOutput: 10 }));
    await expect(limited).rejects.toThrow("limit of 10 bytes");
  });

  it("decodes no further ahead than it is read", async () => {
    const stream = transcode(new RunPairEncoder({ lengthBits: 16 }), new Uint8Array(200 << 16));
    const decoder = new RunPairDecoder();
    let runs = 0;
    const counted = {
      reset: () => decoder.reset(),
      run: (...rings) => (runs++, decoder.run(...rings)),
    };
    const duplex = transcodeStream(counted);
    duplex.end(stream);
    await new Promise((resolve) => duplex.once("readable", resolve));
    for (let turn = 0; turn < 300; turn++) await new Promise(setImmediate);
    expect(runs).toBeLessThan(40);
    expect((await buffer(duplex)).length).toBe(200 << 16);
  });
});

describe("encode and decode", () => {
  it("pass settings on, and find the codec from the signature", () => {
    const stream = encode("rle", text, { settings: { escape: 33 } });
    expect(stream).toEqual(transcode(new RleEncoder({ escape: 33 }), text));
    expect([decode(stream), decode(stream, { codec: "rle" })]).toEqual([text, text]);
  });

  it.each([
    ["zip", {}, 'there is no codec "zip"'],
    ["rle", { wordBits: 9 }, "takes no --word-bits"],
    ["rle", { escape: "!" }, "--escape must be a whole number"],
    ["rle", { escape: 256 }, "from 0 to 255"],
    ["rle", { form: "round" }, "--form must be one of"],
  ])("refuse %s with %j as a usage error", (codec, settings, cause) => {
    expect(() => encode(codec, text, { settings })).toThrow(UsageError);
    expect(() => encode(codec, text, { settings })).toThrow(cause);
  });

  it.each([
    [bytesOf(""), {}, "no known signature"],
    [bytesOf("plain text"), {}, "no known signature"],
    [packed, { codec: "huffman" }, "wrong signature"],
    [packed, { maxOutput: 999 }, "limit of 999"],
  ])("refuse bad data as a data error (%#)", (bytes, options, cause) => {
    expect(() => decode(bytes, options)).toThrow(DataError);
    expect(() => decode(bytes, options)).toThrow(cause);
  });
});
