/* exported drive, hex, pushingRows */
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

/** Makes a codec of an encoder of rows. It reads them as its decoder's `run` writes them. */
function pushingRows(encoder, options) {
  var row = new Float64Array(options.channels),
    bytes = new Uint8Array(row.buffer),
    packet = options.packetSize && new bitwring.Ring(options.packetSize),
    one = new Uint8Array(1),
    filled = 0;

  function end(output) {
    if (!packet) return encoder.finish(output);
    var status = encoder.flush(packet);
    while (packet.used && output.used < output.size) output.write(one, 0, packet.read(one));
    return packet.used ? 2 : status;
  }

  return {
    reset: function () {
      filled = 0;
      encoder.reset();
      if (packet) packet.reset();
    },
    run: function (input, output) {
      for (;;) {
        filled += input.read(bytes, filled);
        if (filled < bytes.length) return input.closed ? end(output) : 1;
        var status = encoder.push(row, packet || output);
        if (status) return status;
        filled = 0;
      }
    },
  };
}
