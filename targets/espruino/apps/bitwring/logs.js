// The app's logs in Storage. One that began on 31 December 2025 at 23:59 is bitwring_2512312359,
// and its files have that name with .0, .1 and so on.

var PREFIX = "bitwring_";
/** Eight bytes of 0xFF, as unwritten flash has them and no log does. */
var ERASED = atob("//////////8=");

function twoDigits(number) {
  return ("0" + number).substr(-2);
}

exports.newName = function () {
  var now = new Date();
  var parts = [
    now.getFullYear(),
    now.getMonth() + 1,
    now.getDate(),
    now.getHours(),
    now.getMinutes(),
  ];
  return PREFIX + parts.map(twoDigits).join("");
};

function filesOf(name) {
  return require("Storage").list(new RegExp("^" + name + "\\.\\d+$"));
}

/** The logs, newest first, each with its `name`, its files' `bytes`, and `isRecording`. */
exports.list = function () {
  var current = require("bitwring-recorder").settings().log;
  var bytes = {};
  filesOf(PREFIX + "\\d+").forEach(function (file) {
    var name = file.split(".")[0];
    bytes[name] = (bytes[name] || 0) + require("Storage").read(file).length;
  });
  return Object.keys(bytes)
    .sort()
    .reverse()
    .map(function (name) {
      return { name: name, bytes: bytes[name], isRecording: name === current };
    });
};

/**
 * Flushes, and gives the numbers of the `first` and `last` files that hold rows, and the `end` of
 * those in the last. A download that stops there is whole, even if the recording goes on.
 */
exports.extent = function (name) {
  E.emit("logflush");
  var first = Infinity;
  var last = -1;
  filesOf(name).forEach(function (file) {
    first = Math.min(first, +file.split(".")[1]);
    last = Math.max(last, +file.split(".")[1]);
  });
  for (; last >= first; last--) {
    var content = require("Storage").read(name + "." + last) || "";
    var end = content.indexOf(ERASED);
    if (end) return { first: first, last: last, end: end < 0 ? content.length : end };
  }
};

/** If the log is being recorded, the recording goes on in a new one. */
exports.erase = function (name) {
  var recorder = require("bitwring-recorder");
  var isCurrent = recorder.settings().log === name;
  if (isCurrent) recorder.stop();
  filesOf(name).forEach(function (file) {
    require("Storage").erase(file);
  });
  if (isCurrent) recorder.start();
};
