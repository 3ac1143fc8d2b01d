import type { SensorPacketOptions } from "../../../src/sensor/packet/shape/packet-shape";
import { UsageError } from "../errors";
import { checkedShape, keysOf } from "./decode-packet";
import type { FormatterSettings } from "./formatter/decode-uplink";

/** The Things Stack refuses a longer payload formatter. */
const MOST_SCRIPT_BYTES = 40_960;

/** JSON that is also ES5, which ends a line at U+2028, and that no editor or web page can spoil. */
function asLiteral(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]|[<>&]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A payload formatter. `decoderText` gives the built decoder of one form of packet. */
export function formatterScript(
  options: SensorPacketOptions,
  decoderText: (form: "compact" | "checked") => string,
): string {
  const shape = checkedShape(options);
  const settings: FormatterSettings = {
    names: keysOf(shape, options.names),
    packetSize: shape.packetBytes,
    time: shape.timeChannel === 0,
    timeBits: shape.clockBits,
    decimals: shape.scaling.decimalPlaces,
    steps: shape.scaling.stepSizes,
    bounds: shape.scaling.errorBounds,
    limits: shape.hasRange.map((isDeclared, channel) => [
      shape.leastCounts[channel],
      shape.mostCounts[channel],
      Number(isDeclared),
    ]),
  };
  const fields = Object.entries(settings).map(([name, value]) => `  ${name}: ${asLiteral(value)}`);
  const script = `// A payload formatter for The Things Stack and ChirpStack, written by \`bitwring formatter\`.
// If the sender's options change, write it again.
var bitwringSettings = {
${fields.join(",\n")}
};

${decoderText(options.compact ? "compact" : "checked").trim()}

function decodeUplink(input) {
  return bitwring.${options.compact ? "decodeCompact" : "decodeChecked"}(bitwringSettings, input && input.bytes);
}
`;
  if (script.length > MOST_SCRIPT_BYTES) {
    throw new UsageError(
      `the formatter would have ${script.length} bytes, and The Things Stack allows ${MOST_SCRIPT_BYTES}: use fewer or shorter names`,
    );
  }
  return script;
}
