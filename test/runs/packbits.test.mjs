import { conformance } from "../conformance/suite.mjs";

const rowWorstCase = (length) => length + Math.ceil(length / 128);

conformance("packbits", ["PackbitsEncoder"], ["PackbitsDecoder"], { worstCase: rowWorstCase });
conformance("packbits in rows", ["PackbitsEncoder", { rowBytes: 7 }], ["PackbitsDecoder"], {
  worstCase: (length) => length + Math.ceil(length / 7),
});
