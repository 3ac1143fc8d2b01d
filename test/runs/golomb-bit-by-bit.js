/* exported decodeBitByBit */
// The textbook decoder of fixed-order Golomb runs, in ES5: a second opinion for the tests, and the
// yardstick of the benchmark. Only its reading goes bit by bit. It writes runs a byte at a time,
// and has plain arrays and no suspension to pay for. It leaves the checksum to the caller.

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
  var flagAt = (source.length - 4) * 8 - 1;
  while (((source[flagAt >> 3] >> (~flagAt & 7)) & 1) === 0) flagAt--;
  flagAt--;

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
