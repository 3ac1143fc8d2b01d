/* Reads a row's values as doubles: from a JavaScript array, or from a typed array's bytes. */

/* Of an integer or a 32-bit float. The very smallest floats come out too large, but negligible. */
static Double doubleOf(uint32_t bits, uint32_t kind) {
  uint32_t sign = kind & IS_SIGNED ? bits >> 31 : 0, exponent;
  if (kind & IS_FLOAT) {
    if (!(bits <<= 1)) return 0;
    exponent = bits >> 24 == 255 ? EXPONENT_MASK : (bits >> 24) + EXPONENT_OF_ONE - 127;
    bits <<= 8;
  } else {
    if (!bits) return 0;
    if (sign) bits = -bits;
    exponent = EXPONENT_OF_ONE + 31 - __builtin_clz(bits);
    bits = bits << __builtin_clz(bits) << 1;
  }
  return (uint64_t)(sign << 31 | exponent << 20 | bits >> 12) << 32 | bits << 20;
}

/* Byte by byte, since neither a typed array nor a variable need be aligned. */
static Double readValue(const uint8_t *from, uint32_t kind) {
  uint32_t bytes = kind & BYTES_MASK;
  uint64_t bits = kind & IS_SIGNED ? (int8_t)from[bytes - 1] >> 7 : 0;
  for (uint32_t at = bytes; at--;) bits = (bits << 8) | from[at];
  return bytes == 8 ? bits : doubleOf(bits, kind);
}

/* Only an array has its length in itself. */
static bool hasRowLength(Writer *w, Variable *row) {
  if (!row) return false;
  if (typeOf(w, row) == w->types[ARRAY]) return wordOf(row) == w->channels;
  Variable *length = firmwareOf(w)->getNamedField(row, "length", false);
  bool fits = length && wordOf(length) == w->channels;
  firmwareOf(w)->unlock(length);
  return fits;
}

/* Returns a refusal, or 0. */
static int readRow(Writer *w, Variable *row) {
  const Firmware *firmware = firmwareOf(w);
  if (!hasRowLength(w, row)) return -WRONG_LENGTH;
  for (uint32_t channel = 0; channel < w->channels; channel++) {
    Variable *index = firmware->newFromInteger(channel);
    if (!index) return -NO_MEMORY;
    Variable *value = firmware->getVariableNamedField(row, index, false);
    uint32_t type = value ? typeOf(w, value) : w->types[NULL_TYPE];
    uint32_t kind = type == w->types[INTEGER] ? IS_SIGNED + 4 : type == w->types[FLOAT] ? 8 : 0;
    w->columns[channel].reading = kind ? readValue(value, kind) : ~(uint64_t)0;
    firmware->unlock(value);
    firmware->unlock(index);
    if (!kind && type != w->types[NULL_TYPE]) return -(NOT_A_NUMBER + CAUSES * (int)channel);
  }
  return 0;
}
