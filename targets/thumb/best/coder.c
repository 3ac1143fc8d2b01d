/* Level best, from a number down to bytes: src/entropy/arithmetic/binary-encoder.ts, and the
   `code` methods of src/sensor/best that need no channel's state. */

enum { INTERVAL_TOP = 0xffffff, INTERVAL_LOW_BYTES = 0xffff, EVEN = 0x8000 };
/* The places of src/sensor/best/best-state.ts. */
enum { REPEAT = 0, COPY = 14, RECENT = 15, SIZE = 16, SIZE_COUNT = 8, REST = 32, CONTEXTS = 36 };
enum { NOT_SMALLER = 4, DOWN = 4 };
enum { PRESENCE_CHANGES = 0, TOGGLES = 1, SECOND_BIT = 5, RANK = 9, SHARED_CONTEXTS = 16 };
enum { PLAIN_SIZE_BITS = 6, PLAIN_MISSING = 33 };

typedef uint16_t Context;

static Context *sharedContexts(Writer *w) { return modelOf(w); }

static void restartCoder(Writer *w) {
  w->low = 0;
  w->high = INTERVAL_TOP;
}

static void codeBit(Writer *w, uint32_t bit, uint32_t zeroProbability) {
  uint32_t low = w->low, high = w->high;
  uint32_t lastZero = low + (uint32_t)(((uint64_t)(high - low) * zeroProbability) >> 16);
  if (bit) low = lastZero + 1;
  else high = lastZero;
  while ((low ^ high) <= INTERVAL_LOW_BYTES) {
    /* A row that gets so far is taken back. */
    if (w->stagedCount < w->rowEnd) put(w, low >> 16, 8);
    low = (low & INTERVAL_LOW_BYTES) << 8;
    high = ((high & INTERVAL_LOW_BYTES) << 8) | 255;
  }
  w->low = low;
  w->high = high;
}

static void releaseBits(Writer *w) {
  uint32_t free = INTERVAL_TOP;
  while (((w->low + free) & ~free) > w->high) free >>= 1;
  for (uint32_t rest = (w->low + free) & ~free; rest; rest = (rest & INTERVAL_LOW_BYTES) << 8)
    put(w, rest >> 16, 8);
  restartCoder(w);
}

static bool codeAdaptive(Writer *w, Context *context, bool bit) {
  uint32_t probability = *context >> 4, uses = *context & 15;
  uint32_t patience = uses < 8 ? uses + 4 : 8 * uses - 48;
  codeBit(w, bit, probability << 4);
  if (bit) probability -= (probability + patience - 2) / patience;
  else probability += (4094 - probability + patience) / patience;
  if (uses < 8 || (uses < 15 && !(w->rowsInFrame & 7))) uses++;
  *context = (probability << 4) | uses;
  return bit;
}

static void codeEven(Writer *w, uint32_t value, uint32_t width) {
  while (width--) codeBit(w, (value >> width) & 1, EVEN);
}

static void codePlain(Writer *w, uint32_t value) {
  uint32_t size = bitSize(value);
  codeEven(w, size, PLAIN_SIZE_BITS);
  if (size) codeEven(w, value, size - 1);
}

static int atMost(int value, int most) { return value < most ? value : most; }

static void codeMagnitude(Writer *w, Context *set, int likelySize, uint32_t value) {
  int size = bitSize(value), coded = likelySize;
  if (!likelySize || codeAdaptive(w, set + NOT_SMALLER, size >= likelySize)) {
    while (coded < 32 && codeAdaptive(w, set + atMost(coded - likelySize, 3), size > coded))
      coded++;
  } else {
    do coded--;
    while (coded && codeAdaptive(w, set + DOWN + atMost(likelySize - coded, 3), size < coded));
  }
  if (size < 2) return;
  int distance = size < likelySize ? -1 : atMost(size - likelySize, 2);
  codeAdaptive(w, sharedContexts(w) + SECOND_BIT + distance + 1, (value >> (size - 2)) & 1);
  codeEven(w, value, size - 2);
}
