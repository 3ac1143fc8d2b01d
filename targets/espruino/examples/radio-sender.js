// Sends the temperature over Bluetooth in 20-byte packets, each of which decodes alone.
var packets = require("sensor-packet-encoder");
var encoder = new packets.SensorPacketEncoder({ channels: 1, decimals: 2, packetSize: 20 });
var ring = new packets.Ring(20);
var NEED_OUTPUT = 2;

function send() {
  var packet = new Uint8Array(ring.used);
  if (ring.read(packet)) Bluetooth.write(packet);
}

setInterval(function () {
  var row = [Math.round(E.getTemperature() * 100)];
  while (encoder.push(row, ring) === NEED_OUTPUT) send();
}, 1000);

E.on("kill", function () {
  encoder.flush(ring);
  send();
});
