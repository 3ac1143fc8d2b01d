// What each sensor gives, and how it is switched.
//
// `names` and `steps` are its columns and their resolution. `warmUp` is how many seconds it needs
// for a good reading. `read` turns an event into values, or into nothing if it holds no reading.

/** Below this, the heart rate monitor is mostly following noise. */
var LEAST_CONFIDENCE = 50;

var SENSORS = {
  accel: function () {
    return {
      event: "accel",
      names: ["x_g", "y_g", "z_g"],
      steps: [0.001, 0.001, 0.001],
      warmUp: 5,
      averaged: true,
      // The accelerometer is always on.
      power: function () {},
      read: function (reading) {
        return [reading.x, reading.y, reading.z];
      },
    };
  },
  hrm: function () {
    return {
      event: "HRM",
      names: ["bpm", "confidence"],
      steps: [1, 1],
      warmUp: 30,
      averaged: true,
      power: function (isOn) {
        Bangle.setHRMPower(isOn, "bitwring");
      },
      read: function (reading) {
        if (reading.confidence >= LEAST_CONFIDENCE) return [reading.bpm, reading.confidence];
      },
    };
  },
  pressure: function () {
    return {
      event: "pressure",
      names: ["hPa", "celsius"],
      steps: [0.01, 0.1],
      warmUp: 5,
      averaged: true,
      power: function (isOn) {
        Bangle.setBarometerPower(isOn, "bitwring");
      },
      read: function (reading) {
        return [reading.pressure, reading.temperature];
      },
    };
  },
  gps: function () {
    return {
      event: "GPS",
      names: ["lat", "lon", "alt_m"],
      steps: [0.000001, 0.000001, 1],
      warmUp: 90,
      // A mean of positions would cut corners.
      averaged: false,
      // Without a first fix it can take minutes, and each sleep would start the search again.
      searches: true,
      power: function (isOn) {
        Bangle.setGPSPower(isOn, "bitwring");
      },
      read: function (reading) {
        if (reading.fix) return [reading.lat, reading.lon, reading.alt];
      },
    };
  },
};

/** The sensors that this watch has. A Bangle.js 1 has no barometer. */
exports.available = function () {
  return Object.keys(SENSORS).filter(function (id) {
    return id !== "pressure" || Bangle.setBarometerPower;
  });
};

exports.create = function (id) {
  return SENSORS[id]();
};
