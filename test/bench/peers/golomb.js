/* exported decodeBitByBit, decodeAdaptiveBitByBit, decodeRiceBitByBit */
// The textbook decoders of Golomb runs and Rice samples, in ES5: a second opinion for the tests, and
// the yardstick of the benchmark. Only their reading goes bit by bit. They write a byte at a time,
// and have plain arrays and no suspension to pay for. They leave the checksum to the caller.

/** The index of the tail flag among the bits of a stream. */
function findFlag(source) {
  var at = (source.length - 4) * 8 - 1;
  while (((source[at >> 3] >> (~at & 7)) & 1) === 0) at--;
  return at - 1;
}

/** Returns the number of bits written to `target`, which has a byte to spare. */
function decodeBitByBit(source, target) {
  var differential = source[2] === 6;
  var order = source[5] | (source[6] << 8);
  var width = 0;
  while (1 << width < order) width++;
  var shortWords = (1 << width) - order;
  var at = 7 * 8;
  function readBit() {
    return (source[at >> 3] >> (~at++ & 7)) & 1;
  }
  var flagAt = findFlag(source);
  var fill = readBit() * (differential ? 0xaa : 0xff);
  var byte = fill;
  var position = 0;
  var written = 0;
  while (at < flagAt) {
    while (readBit()) position += order;
    if (width > 0) {
      var remainder = 0;
      for (var bit = 1; bit < width; bit++) remainder = (remainder << 1) | readBit();
      if (remainder >= shortWords) remainder = ((remainder << 1) | readBit()) - shortWords;
      position += remainder;
    }
    if (position > 7) {
      target[written++] = byte;
      for (var end = written + (position >> 3) - 1; written < end;) target[written++] = fill;
      byte = fill;
      position &= 7;
    }
    if (differential) {
      byte ^= 255 >> position;
      fill ^= 255;
    } else byte ^= 128 >> position;
    position++;
  }
  target[written] = byte;
  return 8 * written + position - 1 + readBit();
}

/** The same for an adaptive order. */
function decodeAdaptiveBitByBit(source, target) {
  var differential = source[2] === 6;
  var at = 7 * 8;
  function readBit() {
    return (source[at >> 3] >> (~at++ & 7)) & 1;
  }
  var flagAt = findFlag(source);
  var fill = readBit() * (differential ? 0xaa : 0xff);
  var byte = fill;
  var position = 0;
  var written = 0;
  var level = 0;
  var otherLevel = 0;
  while (at < flagAt) {
    var width = level < 4 ? 0 : (level >> 2) - 1;
    if (readBit()) {
      position += 1 << width;
      if (level < 59) level++;
      continue;
    }
    for (var remainder = 0; width > 0; width--) remainder = (remainder << 1) | readBit();
    position += remainder;
    if (position > 7) {
      target[written++] = byte;
      for (var end = written + (position >> 3) - 1; written < end;) target[written++] = fill;
      byte = fill;
      position &= 7;
    }
    if (differential || level === 0) {
      byte ^= 255 >> position;
      fill ^= 255;
    } else byte ^= 128 >> position;
    position++;
    if (level > 0) level--;
    if (differential) {
      var next = otherLevel;
      otherLevel = level;
      level = next;
    }
  }
  target[written] = byte;
  return 8 * written + position - 1 + readBit();
}

/** Rice with its default settings: 16-bit samples, differences and an adaptive order. */
function decodeRiceBitByBit(source, target, byteCount) {
  var channels = source[6];
  var samples = new Int32Array(channels);
  var sums = new Int32Array(channels);
  var at = 15 * 8;
  function readBit() {
    return (source[at >> 3] >> (~at++ & 7)) & 1;
  }
  for (var written = 0, channel = 0; written < byteCount;) {
    var sum = sums[channel];
    for (var width = 0; 32 << width < sum;) width++;
    for (var value = 0; value < 16 && readBit();) value++;
    if (value === 16) {
      value = 0;
      width = 16;
    }
    for (; width > 0; width--) value = (value << 1) | readBit();
    var sample = (samples[channel] += (value >> 1) ^ -(value & 1));
    sums[channel] = sum - (sum >> 4) + (value < sum + 32 ? value : sum + 32);
    target[written++] = sample;
    target[written++] = sample >> 8;
    if (++channel === channels) channel = 0;
  }
}
