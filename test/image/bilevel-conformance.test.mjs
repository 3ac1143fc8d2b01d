import { conformance } from "../conformance/suite.mjs";
import { blobPage, drawPage, noisePage } from "../support/pages.mjs";

const WIDTH = 61;
const STRIDE = 8;
const samples = [
  blobPage(WIDTH, 20),
  drawPage(WIDTH, 0),
  drawPage(WIDTH, 1, () => false),
  drawPage(WIDTH, 4, () => true),
  drawPage(WIDTH, 3, (x, y) => (x + y) & 1),
  drawPage(WIDTH, 100, (x, y) => y & 1 && x & 1),
  noisePage(WIDTH, 200),
].map(({ data }) => data);

for (const variant of [
  { scheme: "g3" },
  { scheme: "g3-2d", k: 3, byteAlign: true, lsbFirst: true, minLineBits: 48 },
  { scheme: "g4" },
  { scheme: "mh", byteAlign: true },
]) {
  const options = { width: WIDTH, ...variant };
  conformance(`fax ${JSON.stringify(variant)}`, ["FaxEncoder", options], ["FaxDecoder", options], {
    samples,
    worstCase: (length) => (length / STRIDE) * ((7 * WIDTH) / 8 + 5) + 13,
  });
}

const halftone = drawPage(WIDTH, 90, (x, y) => ((x % 7) * 5 + y * y) % 11 < 5).data;
for (const variant of [{}, { stripeRows: 44, maxOffset: 8, twoLineTemplate: true }]) {
  conformance(
    `JBIG ${JSON.stringify(variant)}`,
    ["JbigEncoder", { width: WIDTH, ...variant }],
    ["JbigDecoder", { width: 100 }],
    {
      samples: [...samples, halftone],
      detectsTruncation: true,
      worstCase: (length) =>
        (9 / 8) * length + 30 + 12 * Math.ceil(length / STRIDE / (variant.stripeRows ?? 128)),
    },
  );
}
