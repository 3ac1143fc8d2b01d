/* As src/sensor/fast/fast-row-writer.ts, by the rules of format version 2. */

enum { FLAGGED = 80, QUIET = 224, ABSENT = 255, ESCAPE_QUOTIENT = 12, PLAIN_ROWS = 2 };
enum { LEAST_RARITY = 8, MOST_RARITY = 96, ORDER_A_BIT = 7, MOST_ORDER = 255 };

/* Unsigned, so that sums and products wrap as JavaScript's do. */
typedef struct {
  uint32_t value, slope, weight;
  uint8_t order, hitRate, unused[2];
} FastChannel;
MUST_HAVE_SIZE(FastChannel, 16);

static uint32_t unaryBits(Writer *w, int symbol, uint32_t hitRate) {
  int announcement = w->rarity >> 3;
  if (hitRate >= QUIET) {
    put(w, 1, announcement + 1);
    put(w, w->gap + 1, 2 * bitSize(w->gap + 1) - 1);
    w->rarity = LEAST_RARITY;
  } else {
    if (hitRate >= FLAGGED) symbol++;
    if (w->gap && symbol >= announcement) symbol++;
    if (w->gap && w->rarity < MOST_RARITY) w->rarity++;
  }
  w->gap = 0;
  return symbol + 1;
}

static void putEscape(Writer *w, uint32_t hitRate) {
  if (w->escape || w->gap || hitRate >= QUIET) put(w, 1, unaryBits(w, w->escape, hitRate));
}

static void setOrder(FastChannel *channel, int order) {
  channel->order = order < 0 ? 0 : order > MOST_ORDER ? MOST_ORDER : order;
}

static void putFastValue(Writer *w, FastChannel *channel, uint32_t value) {
  uint32_t hitRate = channel->hitRate, slope = channel->slope;
  bool isFlagged = hitRate >= FLAGGED && hitRate < ABSENT;
  channel->slope = value - channel->value;
  channel->value = value;
  uint32_t residual = fold(channel->slope - ((int32_t)(channel->weight * slope + 16) >> 5));
  if (residual) {
    if (slope) channel->weight += ((int32_t)((residual << 31) ^ slope) >> 31) | 1;
    channel->hitRate = (7 * hitRate) >> 3;
    residual -= isFlagged;
  } else {
    channel->hitRate = hitRate < ABSENT ? (7 * hitRate + 256) >> 3 : 0;
    if (isFlagged) {
      if (hitRate < QUIET) put(w, 1, unaryBits(w, -1, hitRate));
      else w->gap++;
      return;
    }
  }
  uint32_t shift = channel->order >> 3, quotient = residual >> shift;
  if (quotient < w->escape) {
    setOrder(channel, channel->order + (int)quotient - 1);
    put(w, residual ^ ((quotient ^ 1) << shift), unaryBits(w, quotient, hitRate) + shift);
  } else {
    putEscape(w, hitRate);
    putNumber(w, residual);
    if (!w->escape) setOrder(channel, ORDER_A_BIT * bitSize(residual));
    else if (residual) setOrder(channel, channel->order + w->escape);
  }
}

/* The model is all zeros before row 0. */
static void putFastRow(Writer *w) {
  FastChannel *channel = modelOf(w);
  Column *column = w->columns;
  w->escape = w->rowsInFrame < PLAIN_ROWS ? 0 : ESCAPE_QUOTIENT;
  if (!w->rowsInFrame) {
    w->gap = 0;
    w->rarity = LEAST_RARITY;
  }
  if (w->rowsInFrame == PLAIN_ROWS && w->flags & HAS_TIME) channel->slope = channel->order = 0;
  for (uint32_t left = w->channels; left--; channel++, column++) {
    if (column->isPresent) {
      putFastValue(w, channel, column->level);
      continue;
    }
    if (channel->hitRate == ABSENT) w->gap++;
    else {
      putEscape(w, channel->hitRate);
      put(w, SIZE_MISSING, SIZE_BITS);
    }
    channel->hitRate = ABSENT;
  }
}
