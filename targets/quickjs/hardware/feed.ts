/** Things that happen at a steady rate, from one interval after the start. */
export class Feed<T> {
  count = 0;
  private readonly items: Iterator<T>;
  private upcoming: IteratorResult<T>;

  constructor(
    items: Iterable<T>,
    private readonly start: number,
    private readonly interval: number,
  ) {
    this.items = items[Symbol.iterator]();
    this.upcoming = this.items.next();
  }

  get due(): number {
    return this.upcoming.done ? Infinity : this.start + (this.count + 1) * this.interval;
  }

  get next(): T | undefined {
    return this.upcoming.value;
  }

  take(): T {
    const { value } = this.upcoming;
    this.upcoming = this.items.next();
    this.count++;
    return value;
  }
}
