#include "writer.h"

#include "arithmetic.c"
#include "stage.c"
#include "levels.c"
#include "fast.c"
#if WITH_BEST
#include "best/coder.c"
#include "best/learning.c"
#include "best/rows.c"
#endif
#include "frame.c"
#include "firmware.c"
#include "inputs.c"

/* Takes rows until there is something for JavaScript to see to, or none is left. */
static int writeMany(Writer *w, const uint8_t *values, uint32_t kind, uint32_t length) {
  int outcome = values && !(length % w->channels) ? TAKEN : NEEDS_ROWS;
  while (!outcome && !w->dueBytes && w->manyAt < length) {
    for (uint32_t channel = 0; channel < w->channels; channel++)
      w->columns[channel].reading = readValue(values + (w->manyAt + channel) * (kind & BYTES_MASK), kind);
    outcome = writeRow(w);
    if (outcome != NEEDS_FRAME) w->manyAt += w->channels;
    if (outcome == ATTEND || (outcome == NEEDS_FRAME && openFrame(w))) outcome = TAKEN;
  }
  return outcome;
}

static void leavePart(Writer *w) {
  closeFrame(w);
  w->partRoom = 0;
}

static void restart(Writer *w) {
  w->stagedCount = w->unflushedRows = 0;
  leavePart(w);
  w->rowsBeforeFrame = 0;
  for (uint32_t at = 0; at < w->channels; at++) w->columns[at].isUnsigned = 0;
}

static void takeMultipliers(Writer *w, Variable *list) {
  readRow(w, list);
  for (uint32_t at = 0; at < w->channels; at++) w->columns[at].multiplier = w->columns[at].reading;
}

/* writer.ld puts this right behind the code. Being hidden, it is found from the program counter. */
extern Writer state __attribute__((visibility("hidden")));

/* memory-layout.ts explains the commands. */
static int32_t perform(Writer *w, Variable *subject, uint32_t command, uintptr_t number,
                       uint32_t length) {
  int outcome = TAKEN;
  dropCollected(w);
  if (command == ROW) {
    outcome = readRow(w, subject);
    if (!outcome) outcome = writeRow(w);
  } else if (command >= MANY) {
    if (!subject) w->manyAt = 0;
    outcome = writeMany(w, (const uint8_t *)number, command - MANY, length);
  } else if (command == OPEN_FRAME) {
    w->partRoom = number;
    openFrame(w);
  } else if (command == FLUSH) flushRows(w);
  else if (command == CLOSE_FRAME) leavePart(w);
  else if (command == RESTART) restart(w);
  else if (command == LOCK) firmwareOf(w)->lock(subject);
  else if (command == UNLOCK) firmwareOf(w)->unlock(subject);
  else if (command == TYPE) return w->types[number] = typeOf(w, subject);
  else if (command == BATCH) w->batchBytes = number;
  else if (command == MULTIPLIERS) takeMultipliers(w, subject);
  else return command == ROWS ? w->rowsBeforeFrame + w->rowsInFrame : w->manyAt;
  w->collectedBytes = w->dueBytes;
  w->dueBytes = 0;
  return outcome * 0x10000 + w->collectedBytes;
}

__attribute__((section(".text.entry"))) int32_t entry(Variable *subject, uint32_t command,
                                                      uintptr_t number, uint32_t length) {
  return perform(&state, subject, command, number, length);
}
