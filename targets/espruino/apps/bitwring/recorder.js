// Records in the background. Each sensor has its own interval, and its rows fall on whole multiples
// of that since 1970. So a change of app does not shift them, and steady times cost almost no room.

var SETTINGS_FILE = "bitwring.json";
/** The interval, in seconds, that stands for every reading of the accelerometer. */
var EVERY_READING = 0.08;

var log, timer, row, sources;

/**
 * Has each sensor's interval in seconds, or 0 for off; `log`, the name of the log that is being
 * recorded; and `problem`, why the last recording had to stop.
 */
exports.settings = function () {
  var defaults = { accel: 1, hrm: 60, pressure: 60, gps: 0 };
  return Object.assign(defaults, require("Storage").readJSON(SETTINGS_FILE, true));
};

function save(changes) {
  require("Storage").writeJSON(SETTINGS_FILE, Object.assign(exports.settings(), changes));
  if (global.WIDGETS && WIDGETS.bitwring) {
    WIDGETS.bitwring.update();
    Bangle.drawWidgets();
  }
}

function setAwake(source, isAwake) {
  if (isAwake === source.isAwake) return;
  source.isAwake = isAwake;
  source.power(isAwake);
  if (isAwake) Bangle.on(source.event, source.listener);
  else Bangle.removeListener(source.event, source.listener);
}

function halt() {
  if (timer) clearTimeout(timer);
  (sources || []).forEach(function (source) {
    setAwake(source, false);
  });
  if (log) log.close();
  log = timer = row = sources = undefined;
}

function giveUp(problem) {
  halt();
  save({ log: undefined, problem: problem });
}

function write(time) {
  row[0] = time;
  var isRefused = log.push(row);
  row.fill(null);
  // A wild reading costs only its row.
  if (isRefused && log.status().full) giveUp("The log is full");
}

/** Moves what a source has gathered into the row. */
function take(source) {
  for (var i = 0; i < source.sums.length; i++) row[source.at + i] = source.sums[i] / source.count;
  source.count = 0;
}

function gather(source, event) {
  var values = source.read(event);
  if (!values) return;
  if (source.count && source.averaged) {
    for (var i = 0; i < values.length; i++) source.sums[i] += values[i];
    source.count++;
  } else {
    source.sums = values;
    source.count = 1;
  }
  if (source.streams) {
    take(source);
    write(Date.now());
  }
}

/** Writes the row that is due, wakes or rests each sensor, and sleeps until there is more to do. */
function tick() {
  var now = Date.now();
  var next = Infinity;
  var rowTime = 0;
  timer = undefined;
  sources.forEach(function (source) {
    if (source.streams) return setAwake(source, true);
    var slot = Math.floor(now / source.interval) * source.interval;
    // Also true if the clock has been put back.
    if (slot !== source.slot) {
      source.isSearching = source.searches && source.isAwake && !source.count;
      if (source.count) {
        take(source);
        rowTime = Math.max(rowTime, slot);
      }
      source.slot = slot;
    }
    var due = slot + source.interval;
    var wake = due - 1000 * source.warmUp;
    setAwake(source, now >= wake || !!source.isSearching);
    next = Math.min(next, source.isAwake ? due : wake);
  });
  // While the accelerometer streams, the other values go into its next row.
  if (rowTime && !sources[0].streams) write(rowTime);
  if (log && next < Infinity) timer = setTimeout(tick, Math.max(1, next - Date.now()));
}

function begin(settings) {
  var sensors = require("bitwring-sensors");
  var names = ["time"];
  var steps = [1];
  sources = [];
  sensors.available().forEach(function (id) {
    if (!(settings[id] > 0)) return;
    var source = sensors.create(id);
    source.at = names.length;
    source.interval = 1000 * settings[id];
    source.streams = id === "accel" && settings[id] <= EVERY_READING;
    source.count = 0;
    source.isAwake = false;
    source.listener = gather.bind(undefined, source);
    names = names.concat(source.names);
    steps = steps.concat(source.steps);
    delete source.names;
    delete source.steps;
    sources.push(source);
  });
  if (!sources.length) throw new Error("No sensor is on");
  log = require("bitwring-logger").open(settings.log, {
    names: names,
    time: true,
    resolution: steps,
  });
  row = new Array(names.length).fill(null);
  tick();
}

/** Records, or does not, as the settings say. */
exports.resume = function () {
  halt();
  var settings = exports.settings();
  try {
    if (settings.log) begin(settings);
  } catch (error) {
    giveUp(error.message || "" + error);
  }
};

/** Saves some settings, and follows them at once. */
exports.change = function (changes) {
  save(changes);
  exports.resume();
};

/** Starts a new log, unless one is being recorded. */
exports.start = function () {
  var name = exports.settings().log || require("bitwring-logs").newName();
  exports.change({ log: name, problem: undefined });
};

exports.stop = function () {
  exports.change({ log: undefined, problem: undefined });
};

/** At once, which the logger's "logflush" event is not: Espruino queues events. */
exports.flush = function () {
  if (log) log.flush();
};

exports.isRecording = function () {
  return !!log;
};
