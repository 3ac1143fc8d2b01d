/* What the writer knows of Espruino. Going through an array in JavaScript costs more than all the
   rest, and the built-ins that copy one turn text and null into numbers without a word.

   A variable starts with its value, and its type is in the low bits of its last two bytes. The
   numbers of the types differ between versions, so they are found from samples. */

typedef const uint8_t Variable;

/* The table at process.env.EXPTR, which is there for compiled code. It is the same from 2v00 on. */
typedef struct {
  void (*lock)(Variable *);
  void (*unlock)(Variable *);
  void (*notUsed[4])(void);
  Variable *(*newFromInteger)(int32_t);
  void (*notUsedEither[8])(void);
  Variable *(*getNamedField)(Variable *, const char *, bool givesName);
  Variable *(*getVariableNamedField)(Variable *, Variable *, bool givesName);
} Firmware;

enum { TYPE_MASK = 63 };

static const Firmware *firmwareOf(Writer *w) { return (const Firmware *)(uintptr_t)w->exportsAt; }

static uint32_t typeOf(Writer *w, Variable *variable) { return variable[w->typeAt] & TYPE_MASK; }

static uint32_t wordOf(Variable *variable) {
  return variable[0] | variable[1] << 8 | variable[2] << 16 | (uint32_t)variable[3] << 24;
}
