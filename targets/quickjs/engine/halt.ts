/** Ends a boot. The program cannot catch it. */
export class Halt extends Error {
  constructor(
    readonly kind: "power-cut" | "out-of-memory" | "watchdog" | "error" | "refused",
    message: string,
  ) {
    super(message);
  }
}
