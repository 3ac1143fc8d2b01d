// Reads a page from Storage one scan line at a time, and sends it as Group 3.
var storage = require("Storage");
var fax = require("fax-encoder");
var width = storage.readJSON("settings").width;
var encoder = new fax.FaxEncoder({ width: width, scheme: "g3" });
var lineBytes = Math.ceil(width / 8);
var input = new fax.Ring(lineBytes);
var output = new fax.Ring(Device.packetSize);
var packet = new Uint8Array(Device.packetSize);
var NEED_OUTPUT = 2;
var position = 0;

function send() {
  Device.send(packet.subarray(0, output.read(packet)));
}

var motor = setInterval(function () {
  var line = new Uint8Array(storage.readArrayBuffer("page", position, lineBytes));
  position += lineBytes;
  if (!input.write(line)) input.close();
  while (encoder.run(input, output) === NEED_OUTPUT) send();
  if (input.closed) {
    send();
    clearInterval(motor);
  }
}, 5);
