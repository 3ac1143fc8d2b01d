// The app's logs in Storage. One that began on 31 December 2025 at 23:59 is bitwring_2512312359,
// and its files have that name with .0, .1 and so on.

var PREFIX = "bitwring_";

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

/** A file is filled from its start, a word at a time, and no word of a log is all ones. */
function writtenBytes(file) {
  var written = 0;
  var blank = require("Storage").read(file).length >> 2;
  while (written < blank) {
    var word = (written + blank) >> 1;
    if (btoa(require("Storage").read(file, 4 * word, 4)) === "/////w==") blank = word;
    else written = word + 1;
  }
  return 4 * written;
}

/** The logs, newest first, each with its `name`, its `bytes` and `isRecording`. */
exports.list = function () {
  var current = require("bitwring-recorder").settings().log;
  var bytes = {};
  filesOf(PREFIX + "\\d+").forEach(function (file) {
    var name = file.split(".")[0];
    bytes[name] = (bytes[name] || 0) + writtenBytes(file);
  });
  return Object.keys(bytes)
    .sort()
    .reverse()
    .map(function (name) {
      return { name: name, bytes: bytes[name], isRecording: name === current };
    });
};

/**
 * Flushes, and gives the bytes that each of a log's files then holds. A download that stops at those
 * is whole, even if the recording goes on.
 */
exports.lengths = function (name) {
  require("bitwring-recorder").flush();
  var lengths = {};
  filesOf(name).forEach(function (file) {
    lengths[file] = writtenBytes(file);
  });
  return lengths;
};

/** Some bytes of a file in base64, and their checksum. */
exports.piece = function (file, offset, length) {
  var bytes = require("Storage").read(file, offset, length);
  return [btoa(bytes), E.CRC32(bytes)];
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
