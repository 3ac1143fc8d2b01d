// Puck.js: logs the temperature each minute until 16 KB are used. A power cut costs an hour at most.
var log = require("logger").open("temp", {
  channels: 2,
  time: true,
  names: ["time", "celsius"],
  decimals: 2,
  quota: 16384,
  flushAfter: 3600000,
});

var timer = setInterval(function () {
  var wholeSeconds = 1000 * Math.round(getTime());
  var status = log.push([wholeSeconds, Math.round(E.getTemperature() * 100)]);
  if (status < 0) {
    print("logging stopped with status " + status);
    clearInterval(timer);
  }
}, 60000);
