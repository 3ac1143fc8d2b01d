import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";

const worstCase = (maxBits, extra) => (length) => ((length * maxBits) / 8) * 1.01 + extra;
const folded = (fold) => BYTE_SAMPLES.map((sample) => sample.map(fold));

function standard(name, options, traits) {
  conformance(name, ["LzwEncoder", options], ["LzwDecoder", options], {
    worstCase: worstCase(options?.maxBits ?? 12, 20),
    detectsTruncation: options?.variant !== undefined,
    ...traits,
  });
}

standard("lzw .Z");
standard("lzw .Z, 9 bits", { maxBits: 9 });
standard("lzw TIFF", { variant: "tiff" });
standard("lzw PDF, late change, 10 bits", { variant: "tiff", earlyChange: false, maxBits: 10 });
standard("lzw GIF", { variant: "gif" });
standard(
  "lzw GIF, 2-bit symbols",
  { variant: "gif", symbolBits: 2, maxBits: 9 },
  { samples: folded((byte) => byte & 3) },
);

conformance(
  "lzw, small alphabet",
  ["AlphabetLzwEncoder", { alphabet: "TGA", maxBits: 10 }],
  ["AlphabetLzwDecoder"],
  {
    samples: folded((byte) => "TGA".charCodeAt(byte % 3)),
    checksummed: true,
    worstCase: worstCase(10, 12 + 3),
  },
);
