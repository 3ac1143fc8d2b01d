// The envelope, as seen through two codecs: one whose payload ends with its input, and one whose
// payload ends by itself.
import { describe, expect, it } from "vitest";
import { sealed } from "../codec-support/envelopes.mjs";
import { Status } from "../../src/core/status";
import { checkedRun } from "../conformance/checked-run.mjs";
import { bytesOf, fromHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { ArithmeticDecoder, Ring, RleDecoder, RleEncoder } = bitwring;

const GOOD = sealed(fromHex("b757 04 01 05 00c1000000 6869"));
const SELF_ENDING = sealed(fromHex("b757 07 01 03 080000 ffff"));

/** The status, which must be the same whether the bytes come at once or singly. */
function statusOf(Decoder, bytes) {
  const { status } = checkedRun(new Decoder(), bytes);
  expect(checkedRun(new Decoder(), bytes, { inputSize: 1, lateClose: true }).status).toBe(status);
  return status;
}

describe("the envelope", () => {
  it("is signature, codec, version, parameters, payload and zlib's CRC-32, low byte first", () => {
    expect(checkedRun(new RleEncoder(), bytesOf("hi")).bytes).toEqual(GOOD);
    expect(checkedRun(new RleDecoder(), GOOD)).toEqual({ status: 0, bytes: bytesOf("hi") });
  });

  it.each([
    ["TRUNCATED", ""],
    ["BAD_SIGNATURE", "b6"],
    ["BAD_SIGNATURE", "b756"],
    ["BAD_SIGNATURE", "b757 01"],
    ["BAD_VERSION", "b757 04 02"],
    ["BAD_HEADER", "b757 04 01 06"],
    ["TRUNCATED", "b757 04 01 05 00c1"],
    ["TRUNCATED", "b757 04 01 05 00c1000000 000000"],
    ["BAD_CHECKSUM", "b757 04 01 05 00c1000000 00000000"],
  ])("gives %s for [%s]", (name, hex) => {
    expect(statusOf(RleDecoder, fromHex(hex))).toBe(Status[name]);
  });

  it("checksums the parameters too", () => {
    expect(statusOf(RleDecoder, GOOD.with(6, 0xc2))).toBe(Status.BAD_CHECKSUM);
  });

  it("refuses bytes after the checksum", () => {
    expect(statusOf(ArithmeticDecoder, SELF_ENDING)).toBe(Status.DONE);
    expect(statusOf(ArithmeticDecoder, Uint8Array.of(...SELF_ENDING, 0))).toBe(Status.BAD_LENGTH);
    expect(statusOf(RleDecoder, Uint8Array.of(...GOOD, 0))).toBe(Status.BAD_CHECKSUM);
  });

  it("is not done before the input is closed", () => {
    const [decoder, input, output] = [new ArithmeticDecoder(), new Ring(20), new Ring(1)];
    input.write(SELF_ENDING);
    expect(decoder.run(input, output)).toBe(Status.NEED_INPUT);
    input.close();
    expect(decoder.run(input, output)).toBe(Status.DONE);
  });
});
