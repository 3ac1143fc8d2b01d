/* The sensor log's row path as freestanding C99, for Espruino's E.nativeCall on a Cortex-M3 or M4.
   It writes the same bytes as the TypeScript in src/sensor, which is the reference and explains
   the method. writer.c includes the other files, and is the only one that is compiled.

   All state lies right behind the code, in the same flat string, and holds no pointer: the
   firmware may move that string between any two calls. No floating-point instruction is used. */
#include <stdbool.h>
#include <stdint.h>

/* From here to the end of Writer, memory-layout.ts must agree. */
enum Command { ROW, OPEN_FRAME, FLUSH, CLOSE_FRAME, RESTART, ROWS, MANY_AT, LOCK, UNLOCK, TYPE, MULTIPLIERS, BATCH, MANY };
enum Outcome { TAKEN, ATTEND, NEEDS_FRAME, NEEDS_ROWS };
enum Refusal { WRONG_LENGTH = 1, BAD_TIME, NOT_A_NUMBER, OUT_OF_RANGE, NOT_WHOLE, NO_MEMORY, CAUSES = 8 };
enum Flag { HAS_TIME = 1, LEVEL_BEST = 2, HAS_RESOLUTION = 32 };
enum ArrayKind { BYTES_MASK = 15, IS_SIGNED = 16, IS_FLOAT = 32 };
enum Type { INTEGER, FLOAT, NULL_TYPE, ARRAY, TYPES };
enum { STAGE_BYTES_A_CHANNEL = 16 };

/* A flat string is aligned to four bytes, not eight. */
typedef uint64_t Word64 __attribute__((aligned(4)));
/* The bits of an IEEE double. */
typedef Word64 Double;

typedef struct {
  /* Set by JavaScript, once. */
  uint32_t bound;

  Double multiplier, reading;
  int32_t level;
  uint8_t isPresent, isUnsigned, needsUnsigned, unused;
} Column;

typedef struct {
  /* Set by JavaScript, once. Places count from the start of this struct. */
  uint32_t channels, flags, timeStep, descriptionBits, descriptionAt, stageAt, modelAt;
  int32_t frameBytes, leastFrameBytes;
  uint32_t batchBytes;
  /* The address of the firmware's exports, and where its variables have their type. */
  uint32_t exportsAt, typeAt;

  uint8_t types[TYPES];

  uint32_t stagedCount, looseBits, looseCount, dueBytes, crc;
  uint32_t phase, mayBeShort, unflushedRows, rowsInFrame, rowsBeforeFrame;
  int32_t room, partRoom;
  uint32_t collectedBytes, manyAt;
  Word64 lastTime;
  /* Level fast. */
  uint32_t gap, escape, rarity;
  /* Level best. */
  uint32_t low, high, surprise, rowEnd;

  /* After these: the level's model, the description and the stage. */
  Column columns[];
} Writer;

static void *modelOf(Writer *w) { return (uint8_t *)w + w->modelAt; }
static uint8_t *stageOf(Writer *w) { return (uint8_t *)w + w->stageAt; }

/* Fails to compile unless the type has the size that memory-layout.ts allows for. */
#define MUST_HAVE_SIZE(type, bytes) typedef char type##Size[sizeof(type) == (bytes) ? 1 : -1]
MUST_HAVE_SIZE(Writer, 144);
MUST_HAVE_SIZE(Column, 28);
