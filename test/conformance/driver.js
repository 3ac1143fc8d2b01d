/* exported drive, hex */
// Drives a codec on any engine. It allocates nothing itself, so it can prove that of the codec.

/**
 * Feeds `source` through `codec` into `sink`, at most `step` bytes at a time.
 * Returns the number of bytes written, or the codec's error, or -100 if `sink` is too short.
 */
function drive(codec, input, output, source, sink, step) {
  var fed = 0,
    written = 0,
    status = 1;
  codec.reset();
  input.reset();
  output.reset();
  while (status > 0) {
    fed += input.write(source, fed, step);
    if (fed === source.length) input.close();
    status = codec.run(input, output);
    written += output.read(sink, written, output.used);
    if (output.used > 0) return -100;
  }
  return status < 0 ? status : written;
}

function hex(bytes, count) {
  var text = "";
  for (var i = 0; i < count; i++) text += (256 + bytes[i]).toString(16).slice(1);
  return text;
}
