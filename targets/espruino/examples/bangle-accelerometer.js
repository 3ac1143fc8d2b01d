// Bangle.js: keeps the most recent movement, in thousandths of g, in 200 KB of flash.
var log = require("logger").open("accel", {
  channels: 4,
  time: true,
  names: ["time", "x", "y", "z"],
  decimals: 3,
  quota: 200000,
  whenFull: "drop-oldest",
});

function milli(g) {
  return Math.round(g * 1000);
}

Bangle.on("accel", function (a) {
  log.push([Date.now(), milli(a.x), milli(a.y), milli(a.z)]);
});
