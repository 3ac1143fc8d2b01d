// Receives Group 3, and prints each line into Storage as it arrives.
var storage = require("Storage");
var fax = require("fax-decoder");
var width = storage.readJSON("settings").width;
var decoder = new fax.FaxDecoder({ width: width, scheme: "g3" });
var line = new Uint8Array(Math.ceil(width / 8));
var input = new fax.Ring(Device.packetSize);
var output = new fax.Ring(line.length);
var paperBytes = storage.getFree() - 64;
var printed = 0;

function decode() {
  do {
    decoder.run(input, output);
    var isWhole = output.used === line.length;
    if (isWhole) {
      output.read(line);
      storage.write("paper", line, line.length * printed++, paperBytes);
    }
  } while (isWhole);
}

Device.on("packet", function (packet) {
  input.write(packet);
  decode();
});

E.on("kill", function () {
  input.close();
  decode();
  print(JSON.stringify({ lines: printed, concealed: decoder.concealedLines }));
});
