/* Stands in for Espruino around the native writer, for test/thumb/mock-board.mjs. It answers each
   request on standard input with the result, the count of locks, and the writer's state.

   Built for ARM, it runs the code that the request brings: the bytes that ship. Built for the host,
   it runs the C under the sanitizers, with the state and the values in blocks of their exact size. */
#include <stdbool.h>
#include <stdint.h>

enum { VARIABLE_BYTES = 13, MOST_BYTES = 1 << 21, EXPORTS = 17 };

typedef struct {
  uint32_t codeBytes, stateBytes, place, command, number, length, variables, valueBytes;
} Request;

/* The subject, its length, and its values. One whose last byte is set is undefined. */
static uint8_t variables[2048][VARIABLE_BYTES];
static uint8_t indexVariable[VARIABLE_BYTES];
static int32_t index_, locks;

static void lock(void) { locks++; }
static void unlock(const uint8_t *variable) { locks -= variable != 0; }

static const uint8_t *locked(const uint8_t *variable) {
  if (variable[VARIABLE_BYTES - 1]) return 0;
  locks++;
  return variable;
}

static const uint8_t *newFromInteger(int32_t value) {
  index_ = value;
  return locked(indexVariable);
}
static const uint8_t *lengthField(void) { return locked(variables[1]); }
static const uint8_t *indexedField(void) { return locked(variables[2 + index_]); }

#ifdef __thumb__
static int systemCall(int number, int a, const void *b, int c) {
  register int r0 __asm__("r0") = a, r2 __asm__("r2") = c, r7 __asm__("r7") = number;
  register const void *r1 __asm__("r1") = b;
  __asm__ volatile("svc 0" : "+r"(r0) : "r"(r1), "r"(r2), "r"(r7) : "memory");
  return r0;
}
#define read(file, to, count) systemCall(3, file, to, count)
#define write(file, from, count) systemCall(4, file, from, count)
#define exit(status) systemCall(1, status, 0, 0)
#define main _start
static uint8_t memory[2 * MOST_BYTES] __attribute__((aligned(4096)));
static void *exports[EXPORTS];
#else
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include "../../targets/thumb/writer.c"
Writer state;
static void *exports[EXPORTS];
static const uint8_t *namedField(Variable *row, const char *name, bool givesName) {
  (void)row, (void)givesName;
  return strcmp(name, "length") ? 0 : lengthField();
}
#define lengthField namedField
#endif

static void receive(void *to, uint32_t count) {
  for (int got; count; count -= got, to = (uint8_t *)to + got)
    if ((got = read(0, to, count)) < 1) exit(0);
}

static void send(const void *from, uint32_t count) {
  for (int put; count; count -= put, from = (const uint8_t *)from + put)
    if ((put = write(1, from, count)) < 1) exit(1);
}

int main(void) {
  exports[0] = lock;
  exports[1] = unlock;
  exports[6] = newFromInteger;
  exports[15] = lengthField;
  exports[16] = indexedField;
#ifdef __thumb__
  const int protect = 125, readWriteExecute = 7;
  systemCall(protect, (int)memory, (void *)MOST_BYTES, readWriteExecute);
#endif
  uint32_t exportsAt = (uintptr_t)exports;
  send(&exportsAt, 4);
  for (;;) {
    Request request;
    receive(&request, sizeof request);
#ifdef __thumb__
    uint8_t *code = memory + request.place, *stateAt = code + request.codeBytes;
    /* An odd address, as a typed array may have. */
    uint8_t *values = memory + MOST_BYTES + 1;
    uint32_t bringsCode;
    receive(&bringsCode, 4);
    if (bringsCode) receive(code, request.codeBytes);
#else
    uint8_t *stateAt = malloc(request.stateBytes), *values = malloc(request.valueBytes);
#endif
    receive(stateAt, request.stateBytes);
    receive(variables, request.variables * VARIABLE_BYTES);
    receive(values, request.valueBytes);
    const uint8_t *subject = variables[0][VARIABLE_BYTES - 1] ? 0 : variables[0];
    uintptr_t number = request.valueBytes ? (uintptr_t)values : request.number;
#ifdef __thumb__
    int32_t result = ((int32_t(*)(const void *, uint32_t, uintptr_t, uint32_t))(code + 1))(
        subject, request.command, number, request.length);
#else
    int32_t result = perform((Writer *)stateAt, subject, request.command, number, request.length);
#endif
    int32_t answer[] = {result, locks};
    send(answer, sizeof answer);
    send(stateAt, request.stateBytes);
#ifndef __thumb__
    free(stateAt);
    free(values);
#endif
  }
}
