/* What a compiler's own library would give, in far fewer bytes. */

static uint32_t bitSize(uint32_t value) { return value ? 32 - __builtin_clz(value) : 0; }

static uint32_t bitSize64(uint64_t value) {
  return value >> 32 ? 32 + bitSize(value >> 32) : bitSize(value);
}

#if WITH_MAX_ERROR
/* Quotients are nearly always small, so long division starts at their first bit. */
static uint64_t divide(uint64_t dividend, uint64_t divisor) {
  if (!((dividend | divisor) >> 32)) return (uint32_t)dividend / (uint32_t)divisor;
  int steps = (int)bitSize64(dividend) - (int)bitSize64(divisor);
  uint64_t quotient = 0;
  if (steps > 0) divisor <<= steps;
  for (; steps >= 0; steps--, divisor >>= 1) {
    quotient <<= 1;
    if (dividend >= divisor) {
      dividend -= divisor;
      quotient++;
    }
  }
  return quotient;
}

static int64_t divideDown(int64_t dividend, uint32_t divisor) {
  return dividend < 0 ? ~(int64_t)divide(~dividend, divisor) : (int64_t)divide(dividend, divisor);
}
#else
/* Only a time with a resolution is divided, so the shortest way will do. */
static uint64_t divide(uint64_t dividend, uint32_t divisor) {
  for (uint32_t rest = 0, steps = 64; steps--;) {
    rest = rest << 1 | dividend >> 63;
    dividend <<= 1;
    if (rest < divisor) continue;
    rest -= divisor;
    dividend |= 1;
  }
  return dividend;
}
#endif

/* 0, -1, 1, -2 ... become 0, 1, 2, 3 ... */
static uint32_t fold(uint32_t value) { return (value << 1) ^ -(value >> 31); }

/* As updateCrc in src/core/crc32.ts. */
static uint32_t addToCrc(uint32_t crc, uint32_t byte) {
  uint32_t low = crc ^ byte;
  low = (low ^ (low << 6)) & 255;
  uint32_t pair = low ^ (low << 1);
  uint32_t triple = pair ^ (low << 2);
  return (crc >> 8) ^ (triple << 22) ^ (pair << 19) ^ (pair << 16) ^ (triple << 12) ^ (low << 8) ^
         (pair << 1) ^ (low >> 2);
}
