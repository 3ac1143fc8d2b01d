// Puck.js: keeps the newest temperatures in 12 KB. Each is flushed, so a power cut costs none.
var log = require("logger").open("temp", {
  names: ["time", "celsius"],
  time: true,
  resolution: [1000, 0.01],
  quota: 12288,
  whenFull: "drop-oldest",
});

setInterval(function () {
  if (log.push([Date.now(), E.getTemperature()])) print(log.status().lastError);
  log.flush();
}, 60000);
