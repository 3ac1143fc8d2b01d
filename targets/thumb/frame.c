/* As src/sensor/log/frame-writer.ts and checkpoints.ts. Every segment ends in a flush. */

enum Phase { CLOSED, GRANTED, OPEN };
enum { FRAME_MARKER = 0xb7, FLUSH_MARKER = 0xc0, VERSION = 2, TIME_BITS = 52 };
enum { MOST_FRAME_ROWS = 0x3fff, CLOSING_BYTES = 17, COUNT_BYTES = 2, CHECKSUM_BYTES = 5 };
enum { TAG = 3, TAG_BITS = 2, LONG_FROM = 0xc0, COUNTED_FROM = 0x40, COUNTED_SPENDS = 3 };
enum { WORD_CHECK_BITS = 3, WORD_CHECK_MASK = 7 };
enum { MOST_SHORT_ROWS = 16, LEAST_WORDS = 2, MOST_WORDS = 9, MOST_SHORT_STAGED = 40 };

/* Makes the first `count` staged bytes due, and returns the frame's checksum with them. */
static uint32_t makeDue(Writer *w, uint32_t count) {
  for (uint32_t at = 0; at < count; at++) w->crc = addToCrc(w->crc, stageOf(w)[at]);
  w->dueBytes = count;
  return ~w->crc;
}

static void putHeader(Writer *w) {
  const uint8_t *description = (uint8_t *)w + w->descriptionAt;
  Column *columns = w->columns;
  uint32_t anyUnsigned = 0;
  putMarker(w, FRAME_MARKER);
  put(w, VERSION, 8);
  putNumber(w, w->rowsBeforeFrame);
  putNumber(w, w->lastTime);
  for (uint32_t bit = 0; bit < w->descriptionBits; bit++)
    put(w, (description[bit >> 3] >> (~bit & 7)) & 1, 1);
  for (uint32_t at = 0; at < w->channels; at++)
    anyUnsigned |= columns[at].isUnsigned = columns[at].needsUnsigned;
  put(w, anyUnsigned, 1);
  for (uint32_t at = 0; anyUnsigned && at < w->channels; at++) put(w, columns[at].isUnsigned, 1);
  for (uint8_t *model = modelOf(w); model < description; model++) *model = 0;
  w->crc = ~0u;
  w->phase = OPEN;
}

static uint32_t shortWords(Writer *w) {
  const uint8_t *bytes = stageOf(w);
  uint32_t length = w->stagedCount;
  if (!w->mayBeShort || length > MOST_SHORT_STAGED || w->unflushedRows > MOST_SHORT_ROWS) return 0;
  while (!bytes[length - 1]) length--;
  if (w->unflushedRows == 1 && (length < 3 || (length == 3 && !(bytes[2] & WORD_CHECK_MASK))))
    return 1;
  uint32_t words = (length + COUNTED_SPENDS + 3) >> 2;
  return words > MOST_WORDS ? 0 : words < LEAST_WORDS ? LEAST_WORDS : words;
}

static void endShortSegment(Writer *w, uint32_t words) {
  uint8_t *bytes = stageOf(w);
  uint32_t end = 4 * words, lowBits = 7;
  while (w->stagedCount < end) bytes[w->stagedCount++] = 0;
  w->stagedCount = end;
  if (words == 1) {
    bytes[0] -= LONG_FROM;
    lowBits = WORD_CHECK_BITS;
  } else {
    for (uint32_t at = end - 1; at; at--) bytes[at] = bytes[at - 1];
    bytes[0] = COUNTED_FROM + (words - LEAST_WORDS) * MOST_SHORT_ROWS + w->unflushedRows - 1;
  }
  uint32_t check = makeDue(w, end);
  bytes[end - 2] |= check & ((1 << lowBits) - 1);
  bytes[end - 1] = (check >> lowBits) & 127;
}

static void endLongSegment(Writer *w) {
  /* A checkpoint has nine bytes. */
  while ((w->stagedCount + 9) & 3) put(w, 0, 8);
  putMarker(w, FLUSH_MARKER);
  putSevens(w, w->rowsInFrame, COUNT_BYTES);
  putSevens(w, makeDue(w, w->stagedCount), CHECKSUM_BYTES);
  w->dueBytes = w->stagedCount;
}

static void flushRows(Writer *w) {
  if (!w->unflushedRows) return;
#if WITH_BEST
  if (w->flags & LEVEL_BEST) releaseBits(w);
#endif
  put(w, 0, -w->looseCount & 7);
  /* The last byte was FF, and its stuffed bit begins another. */
  put(w, 0, -w->looseCount & 7);
  uint32_t words = shortWords(w);
  if (words) endShortSegment(w, words);
  else endLongSegment(w);
  w->unflushedRows = 0;
}

/* Lets the next row start a frame behind the bytes that are due, if the part has room for one. */
static bool openFrame(Writer *w) {
  int32_t room = w->frameBytes + (int32_t)w->dueBytes;
  if (w->partRoom - (int32_t)w->dueBytes < w->leastFrameBytes) return false;
  w->room = (room < w->partRoom ? room : w->partRoom) - CLOSING_BYTES;
  w->phase = GRANTED;
  return true;
}

static int closeFrame(Writer *w) {
  flushRows(w);
  w->looseCount = 0;
  w->rowsBeforeFrame += w->rowsInFrame;
  w->rowsInFrame = 0;
  w->phase = CLOSED;
  return NEEDS_FRAME;
}

/* False if the row does not fit: the stage is then as it was, and the frame must be closed. */
static bool codeRow(Writer *w) {
  uint32_t stagedCount = w->stagedCount, looseBits = w->looseBits, looseCount = w->looseCount;
  uint32_t low = w->low, high = w->high;
  int32_t limit = w->room;
#if WITH_BEST
  if (w->flags & LEVEL_BEST) {
    w->rowEnd = stagedCount + STAGE_BYTES_A_CHANNEL * (w->channels + 1);
    limit = atMost(limit, w->rowEnd);
    if (w->rowsInFrame) putLaterBestRow(w);
    else putFirstBestRow(w);
  } else
#endif
    putFastRow(w);
  if (!w->rowsInFrame || (int32_t)w->stagedCount < limit) return true;
  w->stagedCount = stagedCount;
  w->looseBits = looseBits;
  w->looseCount = looseCount;
  w->low = low;
  w->high = high;
  return false;
}

static int writeRow(Writer *w) {
  bool hasTime = w->flags & HAS_TIME;
  uint64_t time = 0;
  if (hasTime) {
    time = quartersOf(w->columns->reading) >> 2;
    if (time >> TIME_BITS) return -BAD_TIME;
    if (w->timeStep > 1) time = divide(time + (w->timeStep >> 1), w->timeStep);
  }
  int verdict = takeRow(w);
  if (verdict < 0) return verdict;
  if (w->phase == CLOSED || (verdict && w->rowsInFrame)) return closeFrame(w);
  if (!w->unflushedRows) {
    w->mayBeShort = w->phase == OPEN;
    if (w->mayBeShort) put(w, TAG, TAG_BITS);
    else {
      w->lastTime = time;
      putHeader(w);
    }
  }
  if (hasTime) {
    int64_t interval = time - w->lastTime;
    if (interval != (int32_t)interval) return closeFrame(w);
    w->columns->level = interval;
    w->columns->isPresent = true;
    w->lastTime = time;
  }
  if (!codeRow(w)) return closeFrame(w);
  if (++w->rowsInFrame >= MOST_FRAME_ROWS) w->room = 0;
  if (w->stagedCount > w->batchBytes) {
    makeDue(w, w->stagedCount & ~3u);
    w->mayBeShort = false;
  }
  return w->unflushedRows++ ? TAKEN : ATTEND;
}

static void dropCollected(Writer *w) {
  uint8_t *bytes = stageOf(w);
  uint32_t count = w->collectedBytes;
  w->stagedCount -= count;
  for (uint32_t at = 0; count && at < w->stagedCount; at++) bytes[at] = bytes[count + at];
  w->room -= count;
  w->partRoom -= count;
  w->collectedBytes = 0;
}
