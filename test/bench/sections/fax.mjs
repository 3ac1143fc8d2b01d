// Group 3, Group 4 and JBIG on the eight CCITT charts, beside libtiff, jbigkit and utif2.
import utif from "utif2";
import { transcode } from "../../../dist/esm/targets/node/index.mjs";
import { bitwring, engines, moduleExporting, moduleText } from "../../support/engines.mjs";
import { hasTools, runTool } from "../../support/environment.mjs";
import { CHART_NUMBERS, readChart, toPnm } from "../../support/pages.mjs";
import { libtiffStrip } from "../../support/tiff.mjs";
import { peerText, printTable, race, raceInEspruino, raceInQuickJs } from "../measure.mjs";

const { FaxDecoder, FaxEncoder, JbigEncoder } = bitwring;
const charts = CHART_NUMBERS.map(readChart);
const { width, height } = charts[0];
const group4 = charts.map(({ data }) => transcode(new FaxEncoder({ scheme: "g4" }), data));
const ms = (seconds) => 1000 * seconds;

if (hasTools("ppm2tiff", "tiffdump", "pbmtojbg85")) {
  const rows = charts.map((chart, index) => {
    const pbm = toPnm(chart);
    const size = (scheme) =>
      transcode(new FaxEncoder({ scheme, endMarker: false }), chart.data).length;
    const theirs = libtiffStrip(pbm, "g4");
    return {
      chart: index + 1,
      g3: size("g3"),
      "libtiff g3": libtiffStrip(pbm, "g3").length,
      "g3-2d": size("g3-2d"),
      g4: group4[index].length,
      "libtiff g4": theirs.length,
      "same bytes": theirs.equals(group4[index]) ? "yes" : "NO",
      jbig: transcode(new JbigEncoder({ height }), chart.data).length,
      pbmtojbg85: runTool("pbmtojbg85", [], pbm).length,
    };
  });
  printTable("Bilevel sizes, in bytes", rows);
}

printTable(
  "Bilevel memory for 1,728 pixels, in bytes (the aim is 8,192 of tables and lines)",
  ["FaxEncoder", "FaxDecoder", "JbigEncoder", "JbigDecoder"].map((name) => ({
    class: name,
    "tables and lines": bitwring[name].tableBytes({ width }),
    "minified module": moduleText(moduleExporting(name)).length,
  })),
);

// Ours goes through rings of 4 KB and back into an array; utif2 works on whole arrays.
const rings = `var input = new bitwring.Ring(4096), output = new bitwring.Ring(4096);
  var sink = new Uint8Array(${charts[0].data.length});`;
const decoding = [];
for (const [index, coded] of group4.entries()) {
  const page = new Uint8Array(charts[index].data.length);
  const decoder = new FaxDecoder({ scheme: "g4" });
  const node = race({
    ours: () => transcode(decoder, coded),
    utif2: () => utif.decode._decodeG4(coded, 0, coded.length, page, 0, width, 1),
  });
  if (Buffer.compare(page, transcode(decoder, coded)) !== 0) throw new Error("the pages differ");
  const quickJs = await raceInQuickJs({
    arrays: { coded },
    setup: `var self = {}; ${peerText("utif2/UTIF.js")}; ${rings}
      var decoder = new bitwring.FaxDecoder({ scheme: "g4" });`,
    contenders: {
      ours: "if (drive(decoder, input, output, coded, sink, 4096) !== sink.length) throw 1",
      utif2: `self.UTIF.decode._decodeG4(coded, 0, coded.length, sink, 0, ${width}, 1)`,
    },
    // utif2 takes seconds a page, so only the first has a second round, while QuickJS warms up.
    rounds: index === 0 ? 2 : 1,
  });
  decoding.push({
    chart: index + 1,
    "QuickJS ms": ms(quickJs.ours),
    "utif2 ms": ms(quickJs.utif2),
    "times as fast": quickJs.utif2 / quickJs.ours,
    "Node ms": ms(node.ours),
    "utif2 on Node ms": ms(node.utif2),
    "times as fast on Node": node.utif2 / node.ours,
  });
}
printTable(
  "Group 4 decoding (the aim is 10 times utif2 under QuickJS, and faster on Node)",
  decoding,
);

// A band of the first chart's text is enough for Espruino.
const BAND_ROWS = 32;
const band = charts[0].data.subarray((1100 * width) / 8, ((1100 + BAND_ROWS) * width) / 8);
const speeds = [];
for (const [family, options] of [
  ["Fax", { scheme: "g3" }],
  ["Fax", { scheme: "g4" }],
  ["Jbig", {}],
]) {
  const make = (half) => new bitwring[family + half](options);
  const [encoder, decoder] = [make("Encoder"), make("Decoder")];
  const plain = charts[0].data;
  const coded = transcode(encoder, plain);
  const setup = `var encoder = new bitwring.${family}Encoder(${JSON.stringify(options)});
    var decoder = new bitwring.${family}Decoder(${JSON.stringify(options)});`;
  const contenders = {
    encode: "drive(encoder, input, output, plain, sink, 4096)",
    decode: "drive(decoder, input, output, coded, sink, 4096)",
  };
  const node = race({
    encode: () => transcode(encoder, plain),
    decode: () => transcode(decoder, coded),
  });
  const quickJs = await raceInQuickJs({
    arrays: { plain, coded },
    setup: rings + setup,
    contenders,
    rounds: 3,
  });
  const espruino =
    engines.espruino.available &&
    raceInEspruino({
      setup: `${setup} var input = new bitwring.Ring(256), output = new bitwring.Ring(256);
        var plain = new Uint8Array([${band}]), sink = new Uint8Array(plain.length);
        var coded = new Uint8Array([${transcode(encoder, band)}]);`,
      contenders,
      rounds: 1,
    });
  for (const direction of ["encode", "decode"]) {
    speeds.push({
      codec: `${options.scheme ?? "jbig"} ${direction}`,
      "Node ms": ms(node[direction]),
      "QuickJS ms": ms(quickJs[direction]),
      "Espruino, empty-loop turns a row of text": espruino
        ? espruino[direction] / espruino.turn / BAND_ROWS
        : undefined,
    });
  }
}
printTable("Bilevel speed on chart 1", speeds);
