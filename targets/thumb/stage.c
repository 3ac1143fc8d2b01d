/* As src/sensor/stage.ts: bits, highest first, with a zero stuffed after every byte FF. */

enum { SIZE_BITS = 5, SIZE_MISSING = 30, SIZE_LONG = 31, ESCAPE_BYTE = 0xff };

static void put(Writer *w, uint32_t value, uint32_t width) {
  if (width > 24) {
    put(w, value >> 16, width - 16);
    value &= 0xffff;
    width = 16;
  }
  uint32_t bits = (w->looseBits << width) | value;
  uint32_t count = w->looseCount + width;
  while (count > 7) {
    uint8_t byte = bits >> (count -= 8);
    stageOf(w)[w->stagedCount++] = byte;
    if (byte == ESCAPE_BYTE) bits ^= 1u << count++;
  }
  w->looseBits = bits;
  w->looseCount = count;
}

static void putNumber(Writer *w, uint64_t value) {
  uint32_t size = bitSize64(value);
  if (size < SIZE_MISSING) put(w, size, SIZE_BITS);
  else put(w, size + (SIZE_LONG << SIZE_BITS) - SIZE_MISSING, 2 * SIZE_BITS);
  for (; size > 1; size--) put(w, (value >> (size - 2)) & 1, 1);
}

static void putSevens(Writer *w, uint32_t value, uint32_t count) {
  for (; count--; value >>= 7) put(w, value & 127, 8);
}

static void putMarker(Writer *w, uint32_t marker) {
  stageOf(w)[w->stagedCount++] = ESCAPE_BYTE;
  put(w, marker, 8);
}
