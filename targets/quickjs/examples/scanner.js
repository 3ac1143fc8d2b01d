// Reads a page from Storage one scan line at a time, and sends it as Group 3.
//
// The file "settings" has the fax's `width`. With `scanWidth`, the page is grey, a byte a pixel: it
// is scaled, and thresholded or, with `dither`, dithered. Without it, the page is packed rows.
var storage = require("Storage");
var fax = require("fax-encoder");
var scan = require("scan");
var settings = storage.readJSON("settings");
var width = settings.width;
var lineBytes = settings.scanWidth || Math.ceil(width / 8);

var steps = [new fax.FaxEncoder({ width: width, scheme: "g3" })];
if (settings.scanWidth) {
  var Bilevel = settings.dither ? scan.Ditherer : scan.Thresholder;
  steps.unshift(
    new scan.Scaler({ inputWidth: settings.scanWidth, width: width }),
    new Bilevel({ width: width })
  );
}

// Step i reads ring i and writes ring i + 1.
var rings = steps.map(function (step, i) {
  return new fax.Ring(i === 0 ? lineBytes : 256);
});
var outgoing = new fax.Ring(Device.packetSize);
rings.push(outgoing);
var packet = new Uint8Array(Device.packetSize);
var DONE = 0;
var NEED_OUTPUT = 2;
var position = 0;

/** Passes all that waits in ring i on to the line. */
function pump(i) {
  if (i === steps.length) {
    var isDue = outgoing.used === outgoing.size || (outgoing.closed && outgoing.used > 0);
    if (isDue) Device.send(packet.subarray(0, outgoing.read(packet)));
    return;
  }
  do {
    var status = steps[i].run(rings[i], rings[i + 1]);
    if (status < 0) throw Error("step " + i + " failed with status " + status);
    if (status === DONE) rings[i + 1].close();
    pump(i + 1);
  } while (status === NEED_OUTPUT);
}

var motor = setInterval(function () {
  var line = new Uint8Array(storage.readArrayBuffer("page", position, lineBytes));
  position += lineBytes;
  if (!rings[0].write(line)) {
    rings[0].close();
    clearInterval(motor);
  }
  pump(0);
}, 5);
