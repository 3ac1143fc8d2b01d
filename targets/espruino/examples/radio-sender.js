// Sends the temperature as Bluetooth notifications of 20 bytes, each of which decodes alone.
// The receiver needs the same options: they are in radio-sender.json.
var packets = require("sensor-packet-encoder");
var encoder = new packets.SensorPacketEncoder({
  names: ["time", "celsius"],
  time: true,
  resolution: 0.01,
  ranges: [-40, 85],
  compact: true,
  packetSize: 20,
});
var ring = new packets.Ring(20);
var NEED_OUTPUT = 2;

// A characteristic of its own keeps the packets apart from each other, and from the console.
NRF.setServices({ 0xbcde: { 0xabcd: { maxLen: 20, notify: true } } });

function send() {
  var packet = new Uint8Array(ring.used);
  if (!ring.read(packet)) return;
  NRF.updateServices({ 0xbcde: { 0xabcd: { value: packet, notify: true } } });
}

setInterval(function () {
  var row = [Date.now(), E.getTemperature()];
  var status;
  while ((status = encoder.push(row, ring)) === NEED_OUTPUT) send();
  if (status < 0) print("not sent: " + row[1]);
}, 1000);

E.on("kill", function () {
  encoder.flush(ring);
  send();
});
