// Bangle.js: keeps the most recent movement, to a thousandth of g, in 200 KB of flash.
var log = require("logger").open("accel", {
  names: ["time", "x", "y", "z"],
  time: true,
  resolution: 0.001,
  quota: 200000,
  whenFull: "drop-oldest",
});

Bangle.on("accel", function (a) {
  log.push([Date.now(), a.x, a.y, a.z]);
});
