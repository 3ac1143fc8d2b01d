/* As src/sensor/log/levels-of-row.ts: judges a row of doubles, and turns it into levels. */

enum { EXPONENT_MASK = 0x7ff, EXPONENT_OF_ONE = 1023, SPARE_BITS = 11 };

static uint32_t exponentOf(Double value) { return (value >> 52) & EXPONENT_MASK; }

/* With the leading one at the top. The very smallest numbers get one too, and stay negligible. */
static uint64_t digitsOf(Double value) { return value << SPARE_BITS | (uint64_t)1 << 63; }

/* JavaScript's product, rounded to 53 bits with ties to even. `multiplier` is positive, and far
   from both ends of the range. What is too small or too large to matter is left as it is. */
static Double multiply(Double value, Double multiplier) {
  if (exponentOf(value) - EXPONENT_OF_ONE / 2 > EXPONENT_OF_ONE) return value;
  uint64_t a = digitsOf(value), b = digitsOf(multiplier);
  uint64_t low = (uint64_t)(uint32_t)a * (uint32_t)b;
  uint64_t middle = (a >> 32) * (uint32_t)b + (low >> 32);
  uint64_t cross = (b >> 32) * (uint32_t)a + (uint32_t)middle;
  uint64_t high = (a >> 32) * (b >> 32) + (middle >> 32) + (cross >> 32);
  uint32_t top = (value >> 52) + (multiplier >> 52) - EXPONENT_OF_ONE;
  if (!(high >> 63)) {
    high <<= 1;
    top--;
  }
  /* Any bit further down breaks a tie, as an odd last digit does. */
  uint32_t breaksTie = ((uint32_t)low | (uint32_t)cross | ((uint32_t)high & 0x800)) != 0;
  uint32_t roundsUp = (((uint32_t)high & 0x7ff) + 0x3ff + breaksTie) >> SPARE_BITS;
  /* The leading one adds itself to the exponent. */
  return ((uint64_t)top << 52) + (high >> SPARE_BITS) + roundsUp;
}

/* A number in quarters, rounded down, where the lowest bit stands for any bit from there down.
   From 2^53 on, and for NaN, it is only some very large number. */
static int64_t quartersOf(Double value) {
  int32_t shift = EXPONENT_OF_ONE + 61 - exponentOf(value);
  uint64_t digits = digitsOf(value), quarters = value << 1 != 0;
  if (shift < 2) shift = 2;
  if (shift < 64) quarters = digits >> shift | (digits << (64 - shift) != 0);
  return value >> 63 ? -quarters : quarters;
}

/* The largest double below a half. In doubles, that plus a half is 1. */
#define NEARLY_HALF 0x3fdfffffffffffffu

/* Returns a cause for refusing the reading, or 0. */
static int takeReading(Writer *w, Column *column, Double reading) {
  bool rounds = w->flags & HAS_RESOLUTION;
  if (rounds) reading = multiply(reading, column->multiplier);
  int64_t quarters = quartersOf(reading);
  if (rounds) quarters = (quarters + 2 + (reading == NEARLY_HALF)) & ~3;
  if (quarters < 4 * (int64_t)INT32_MIN || quarters > 4 * (int64_t)UINT32_MAX) return OUT_OF_RANGE;
  if (quarters & 3) return NOT_WHOLE;
  int64_t count = quarters >> 2;
  /* Counts with the top bit clear mean the same with either sign. */
  if ((int32_t)count < 0) column->needsUnsigned = count > 0;
#if WITH_MAX_ERROR
  if (column->bound) count = divideDown(count + column->bound, 2 * column->bound + 1);
#endif
  column->level = (int32_t)count;
  return 0;
}

/* Fills the columns. Returns a refusal; or 1 if the row needs other signs than the frame has. */
static int takeRow(Writer *w) {
  int changesSign = 0;
  for (uint32_t channel = w->flags & HAS_TIME; channel < w->channels; channel++) {
    Column *column = w->columns + channel;
    Double reading = column->reading;
    column->needsUnsigned = column->isUnsigned;
    column->isPresent = exponentOf(reading) < EXPONENT_MASK || !(reading << 12);
    int cause = column->isPresent ? takeReading(w, column, reading) : 0;
    if (cause) return -(cause + CAUSES * (int)channel);
    changesSign |= column->needsUnsigned ^ column->isUnsigned;
  }
  return changesSign;
}
