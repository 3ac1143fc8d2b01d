/** Ends a boot. The program cannot catch it. */
export class Halt extends Error {
  constructor(
    readonly kind: "power-cut" | "out-of-memory" | "watchdog" | "error",
    message: string,
  ) {
    super(message);
  }
}
