// Stands in for the `espruino` package, with two Bluetooth drivers that behave as its own do. One
// throws from a callback. The other leads to the loopback port that mock.json names.
/* global console, setImmediate, setInterval, URL */
const { readFileSync, writeFileSync } = require("node:fs");
const { connect } = require("node:net");

writeFileSync("started", "");
const { port, address, showsAfter, hasNoAdapter } = JSON.parse(readFileSync("mock.json", "utf8"));
const showsAt = Date.now() + showsAfter;
const PACKET_BYTES = 20;
let socket;

const broken = {
  name: "Node-ble Bluetooth LE",
  getPorts() {
    setImmediate(() => {
      throw new Error("no system bus\n    at a stack frame");
    });
  },
};

const working = {
  name: "Noble Bluetooth LE",
  maxWriteLength: PACKET_BYTES,
  getPorts(found) {
    console.log("Noble: Starting scan");
    if (hasNoAdapter) found([], true);
    else
      found(Date.now() < showsAt ? undefined : [{ path: address, description: "Puck.js" }], false);
  },
  open(path, opened, received, closed) {
    if (path !== address) throw new Error("BT device not found");
    socket = connect(new URL(port).port, "127.0.0.1", () => opened({})).setNoDelay();
    socket.on("data", (bytes) => received(new Uint8Array(bytes).buffer)).on("close", closed);
  },
  write(text, written) {
    if (text.length > PACKET_BYTES) written();
    else socket.write(text, "latin1", written);
  },
  close: () => socket.end(),
};

exports.init = (ready) => {
  globalThis.Espruino = { Core: { Serial: { devices: [broken, working] } } };
  // The real drivers keep the process alive too.
  setInterval(() => {}, 1000);
  ready();
};
