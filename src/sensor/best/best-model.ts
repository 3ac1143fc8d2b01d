// Level `best`. One model serves both directions: `codeBit` writes the bit it is given, or ignores
// it and reads one, so the encoder and the decoder cannot drift apart.
//
// A value is first offered as a guess that has often been right for its channel: unchanged, changed
// as another channel did, or back at a recent value. Otherwise its change is counted in the
// channel's step, if it has one, and coded as the residual of an adaptive linear predictor.
// targets/thumb/best is the encoding half in C, and test/sensor/reference-best.mjs a plain decoder.
// All products stay below 2^53, so the arithmetic is exact on every engine.

import { Interval } from "../../entropy/arithmetic/binary-interval";
import { NO_NUMBER, Size } from "../format";
import { Predictor, learn, predict } from "./best-predictor";
import { learnStep, Step, stepOf } from "./best-step";
import { Channel, Context, Shared } from "./best-state";

/** Codes a bit and returns it. `zeroProbability` is in 65,536ths. A decoder ignores `bit`. */
export type CodeBit = (bit: number, zeroProbability: number) => number;

const enum Limit {
  /** Rates of success are in 4,096ths. */
  CERTAIN = 4096,
  /** Larger errors count as this in the averages, which are in 16ths. */
  ERROR = 0x3fffffff,
  /** How many channels back a copied one is looked for. */
  COPY_REACH = 16,
}

/** Tuned on recordings of many kinds. They are part of the format. */
const enum Tuning {
  /** The last error of the channel before, in 16ths of its usual one: as a rule, and at most. */
  USUAL_SURPRISE = 16,
  MOST_SURPRISE = 64,
  /** With this added, a surprise moves the expected error by an eighth of itself. */
  SURPRISE_BASE = 112,
  /** Rows in the two averages of the error, which follow a burst and the longer run. */
  QUICK_SPAN = 4,
  SLOW_SPAN = 24,
  /** Rows in the averages that switch a guess or the predictor on and off. */
  SWITCH_SPAN = 32,
  /** A lone spike counts as at most this many usual errors, and the floor, so it does not linger. */
  SPIKE_ERRORS = 64,
  SPIKE_FLOOR = 4096,
  /** Repeats in a row have a context each up to the first, and share one up to the second. */
  SHORT_RUN = 5,
  LONG_RUN = 24,
}

/** A context moves 1 / patience of the way to each bit. Its patience grows from 4 to 72. */
const enum Patience {
  FIRST = 4,
  /** Past so many uses, one in as many is counted and adds as much, so that four bits reach far. */
  QUICK_USES = 8,
  LATER_OFFSET = 48,
  MOST_USES = 15,
}

export class BestModel {
  private readonly codeBit: CodeBit;
  private readonly state: Int32Array;
  /** The probability of a zero in 12 bits, above a count of uses that sets the rate of learning. */
  private readonly contextStates: Uint16Array;
  private rowIndex = 0;
  private skipsFirstInterval = false;
  /** The last error of the channel before, relative to its usual size, in 16ths. */
  private surprise = 0;

  static tableBytes(channels: number): number {
    return (4 * Channel.SLOTS + 2 * Context.COUNT) * channels + 2 * Shared.COUNT;
  }

  constructor(codeBit: CodeBit, channels: number) {
    this.codeBit = codeBit;
    this.state = new Int32Array(Channel.SLOTS * channels);
    this.contextStates = new Uint16Array(Shared.COUNT + Context.COUNT * channels);
  }

  restartModel(channels: number, skipsFirstInterval: boolean): void {
    this.skipsFirstInterval = skipsFirstInterval;
    for (let slot = Channel.SLOTS * channels; slot;) this.state[--slot] = 0;
    for (let at = Shared.COUNT + Context.COUNT * channels; at;)
      this.contextStates[--at] = Interval.EVEN;
  }

  isAbsent(channel: number): number {
    return this.state[channel * Channel.SLOTS + Channel.RUN] < 0 ? 1 : 0;
  }

  /** Codes whether any value of the row comes or goes. */
  codeRowStart(index: number, presenceChanges: number): number {
    this.rowIndex = index;
    this.surprise = Tuning.USUAL_SURPRISE;
    return index ? this.codeAdaptive(Shared.PRESENCE_CHANGES, presenceChanges) : 0;
  }

  /** Codes whether a value comes or goes, given whether the one before it did. */
  codeToggle(channel: number, toggles: number, previousToggled: number): number {
    const absent = this.isAbsent(channel);
    toggles = this.codeAdaptive(Shared.TOGGLES + 2 * absent + previousToggled, toggles);
    if (toggles) this.state[channel * Channel.SLOTS + Channel.RUN] = absent - 1;
    return toggles;
  }

  /** Codes a value of a frame's first row. Missing values are NaN. */
  codeFirst(channel: number, value: number): number {
    const at = channel * Channel.SLOTS;
    const folded = this.codePlain(value === value ? fold(value) : NO_NUMBER);
    if (folded === NO_NUMBER) {
      this.state[at + Channel.RUN] = -1;
      return NaN;
    }
    this.state[at + Channel.LAST] = unfold(folded);
    return unfold(folded);
  }

  /** Codes a later value that is present. */
  codeValue(channel: number, value: number): number {
    const state = this.state;
    const at = channel * Channel.SLOTS;
    const contexts = Shared.COUNT + channel * Context.COUNT;
    const last = state[at + Channel.LAST];
    const linear = predict(state, at);
    const expected = state[at + Channel.PREDICTOR_GAIN] >= 0 ? linear : 0;
    const usual = Math.floor(
      (state[at + Channel.QUICK_ERROR] + state[at + Channel.SLOW_ERROR]) / 2,
    );
    const step = stepOf(state, at);
    // The expected size of the residual, in 16ths of a step.
    const spread = Math.floor(
      (usual * (Tuning.SURPRISE_BASE + this.surprise) * (Step.ONE / 128)) / step,
    );
    // A guess pays if it is right more often than the residual's own code would have it.
    const worthwhile = Math.floor((Limit.CERTAIN * 16) / (spread + 8));

    const repeatRate = state[at + Channel.REPEAT_RATE];
    const offersRepeat = 4 * repeatRate > 3 * worthwhile || 2 * repeatRate > Limit.CERTAIN;
    const copied = channel ? state[state[at + Channel.COPY_SOURCE] + Channel.CHANGES] : 0;
    let change = (value - last) | 0;
    if (offersRepeat && this.codeAdaptive(contexts + this.repeatContext(at), change ? 0 : 1)) {
      change = 0;
    } else if (
      copied &&
      state[at + Channel.COPY_RATE] > 2 * worthwhile &&
      this.codeAdaptive(contexts + Context.COPY, change === copied ? 1 : 0)
    ) {
      change = copied;
    } else {
      const offersRecent = state[at + Channel.RECENT_RATE] > 4 * worthwhile;
      const rank = offersRecent
        ? this.codeRank(contexts, rankOf(state, at, value))
        : Channel.RECENT_COUNT;
      if (rank < Channel.RECENT_COUNT) change = (state[at + Channel.RECENT + rank] - last) | 0;
      else if (step === Step.ONE)
        change = this.codeCount(contexts, change, expected, spread, offersRepeat);
      else change = this.codeSteps(contexts, change, expected, spread, step);
    }

    state[at + Channel.LAST] = value = (last + change) | 0;
    if (!channel && this.skipsFirstInterval && this.rowIndex === 1) return value;
    if (change || !offersRepeat) this.learnErrors(at, change, linear, expected, usual);
    else this.surprise = Tuning.USUAL_SURPRISE;
    if (change) {
      this.learnGuesses(at, last, change, copied);
      learnStep(state, at, Math.abs(change));
    }
    state[at + Channel.REPEAT_RATE] = this.average(
      repeatRate,
      change ? 0 : Limit.CERTAIN,
      Tuning.SWITCH_SPAN,
    );
    state[at + Channel.RUN] = change ? 0 : state[at + Channel.RUN] + 1;
    for (let age = Predictor.OWN - 1; age > 0; age--) {
      state[at + Channel.CHANGES + age] = state[at + Channel.CHANGES + age - 1];
    }
    state[at + Channel.CHANGES] = change;
    return value;
  }

  /** Sensors that are read faster than they measure repeat themselves in a rhythm, and together. */
  private repeatContext(at: number): number {
    const run = this.state[at + Channel.RUN];
    const neighbourRepeats = at && !this.state[at - Channel.SLOTS + Channel.CHANGES] ? 1 : 0;
    return (
      Context.REPEAT +
      2 * (run < Tuning.SHORT_RUN ? run : Tuning.SHORT_RUN + (run < Tuning.LONG_RUN ? 0 : 1)) +
      neighbourRepeats
    );
  }

  private codeRank(contexts: number, rank: number): number {
    if (!this.codeAdaptive(contexts + Context.RECENT, rank < Channel.RECENT_COUNT ? 1 : 0)) {
      return Channel.RECENT_COUNT;
    }
    let coded = 0;
    while (
      coded < Channel.RECENT_COUNT - 1 &&
      this.codeAdaptive(Shared.RANK + coded, rank > coded ? 1 : 0)
    ) {
      coded++;
    }
    return coded;
  }

  /** Codes a change as a whole number of steps, and the little that is left over. */
  private codeSteps(
    contexts: number,
    change: number,
    expected: number,
    spread: number,
    step: number,
  ): number {
    let steps = Math.floor((2 * change * Step.ONE + step) / (2 * step));
    steps = this.codeCount(
      contexts,
      steps,
      Math.floor((expected * Step.ONE) / step),
      spread,
      false,
    );
    const onStep = Math.floor((steps * step + Step.ONE / 2) / Step.ONE);
    const rest = this.codeMagnitude(contexts + Context.REST, 0, fold((change - onStep) | 0));
    return (onStep + unfold(rest)) | 0;
  }

  /** Codes `count` by its distance from `expected`, which like `spread` is in 16ths. */
  private codeCount(
    contexts: number,
    count: number,
    expected: number,
    spread: number,
    skipsZero: boolean,
  ): number {
    const nearest = Math.floor((expected + 8) / 16);
    // The nearer of its two neighbours comes next in order.
    const side = expected > 16 * nearest ? -1 : 1;
    const zero = skipsZero ? fold((-nearest * side) | 0) : 0x100000000;
    let folded = fold(((count - nearest) * side) | 0);
    if (folded > zero) folded--;
    if (this.rowIndex === 1) folded = this.codePlain(folded);
    else {
      // A typical folded residual in 16ths: half as much again as the spread, and at least 11.
      const typical = spread + Math.floor(spread / 2) + 11;
      const size = sizeOf(typical);
      const upperHalf = (typical >>> (size - 2)) & 1;
      folded = this.codeMagnitude(
        contexts + Context.SIZE + upperHalf * Context.SIZE_COUNT,
        size - 4,
        folded,
      );
    }
    if (folded >= zero) folded++;
    return (nearest + unfold(folded) * side) | 0;
  }

  /** Codes a number's size in bits by walking from the likely size, then its lower bits. */
  private codeMagnitude(contexts: number, likelySize: number, value: number): number {
    const size = sizeOf(value);
    let coded = likelySize;
    if (
      !likelySize ||
      this.codeAdaptive(contexts + Context.NOT_SMALLER, size >= likelySize ? 1 : 0)
    ) {
      while (
        coded < 32 &&
        this.codeAdaptive(contexts + Math.min(coded - likelySize, 3), size > coded ? 1 : 0)
      ) {
        coded++;
      }
    } else {
      coded--;
      while (
        coded &&
        this.codeAdaptive(
          contexts + Context.DOWN + Math.min(likelySize - coded, 3),
          size < coded ? 1 : 0,
        )
      ) {
        coded--;
      }
    }
    if (coded < 2) return coded;
    const context = Shared.SECOND_BIT + Math.max(-1, Math.min(coded - likelySize, 2)) + 1;
    return this.codeEven(
      2 + this.codeAdaptive(context, (value >>> (coded - 2)) & 1),
      value,
      coded - 2,
    );
  }

  /** Codes a 32-bit number or NO_NUMBER with no model: its size, then its lower bits. */
  private codePlain(value: number): number {
    const size = this.codeEven(0, value < 0 ? 33 : sizeOf(value), Size.BITS + 1);
    if (size > 32) return NO_NUMBER;
    return size && this.codeEven(1, value, size - 1);
  }

  /** Codes the low `width` bits of `value`, and appends them to `high`. */
  private codeEven(high: number, value: number, width: number): number {
    while (width--) high = 2 * high + this.codeBit((value >>> width) & 1, Interval.EVEN);
    return high;
  }

  private codeAdaptive(context: number, bit: number): number {
    const entry = this.contextStates[context];
    bit = this.codeBit(bit, entry & 0xfff0);
    let probability = entry >> 4;
    let uses = entry & 15;
    const patience =
      uses < Patience.QUICK_USES
        ? uses + Patience.FIRST
        : Patience.QUICK_USES * uses - Patience.LATER_OFFSET;
    if (bit) probability -= ((probability + patience - 2) / patience) | 0;
    else probability += ((4094 - probability + patience) / patience) | 0;
    if (
      uses < Patience.QUICK_USES ||
      (uses < Patience.MOST_USES && !(this.rowIndex % Patience.QUICK_USES))
    )
      uses++;
    this.contextStates[context] = (probability << 4) | uses;
    return bit;
  }

  private learnErrors(
    at: number,
    change: number,
    linear: number,
    expected: number,
    usual: number,
  ): void {
    const state = this.state;
    const most = this.rowIndex > 2 ? Tuning.SPIKE_ERRORS * usual + Tuning.SPIKE_FLOOR : Limit.ERROR;
    const error = errorOf(change, expected, most);
    this.surprise = Math.min(
      Tuning.MOST_SURPRISE,
      Math.floor((Tuning.USUAL_SURPRISE * (error + 4)) / (usual + 4)),
    );
    state[at + Channel.QUICK_ERROR] = this.average(
      state[at + Channel.QUICK_ERROR],
      error,
      Tuning.QUICK_SPAN,
    );
    state[at + Channel.SLOW_ERROR] = this.average(
      state[at + Channel.SLOW_ERROR],
      error,
      Tuning.SLOW_SPAN,
    );
    const gain = errorOf(change, 0, most) - errorOf(change, linear, most);
    state[at + Channel.PREDICTOR_GAIN] = this.average(
      state[at + Channel.PREDICTOR_GAIN],
      gain,
      Tuning.SWITCH_SPAN,
    );
    learn(state, at, 16 * change - linear, this.rowIndex);
  }

  private learnGuesses(at: number, last: number, change: number, copied: number): void {
    const state = this.state;
    const copyRate = state[at + Channel.COPY_RATE];
    state[at + Channel.COPY_RATE] += ((change === copied ? Limit.CERTAIN : 0) - copyRate) >> 4;
    if (change !== copied && copyRate < Limit.CERTAIN / 8) {
      for (
        let other = Math.max(0, at - Limit.COPY_REACH * Channel.SLOTS);
        other < at;
        other += Channel.SLOTS
      ) {
        if (state[other + Channel.CHANGES] === change) state[at + Channel.COPY_SOURCE] = other;
      }
    }
    let rank = rankOf(state, at, state[at + Channel.LAST]);
    const success = rank < Channel.RECENT_COUNT ? Limit.CERTAIN : 0;
    state[at + Channel.RECENT_RATE] += (success - state[at + Channel.RECENT_RATE]) >> 5;
    for (rank = Math.min(rank, Channel.RECENT_COUNT - 1); rank > 0; rank--) {
      state[at + Channel.RECENT + rank] = state[at + Channel.RECENT + rank - 1];
    }
    state[at + Channel.RECENT] = last;
  }

  /** A moving average over `span` rows, or over all rows while there are fewer. */
  private average(mean: number, sample: number, span: number): number {
    if (span > this.rowIndex) span = this.rowIndex;
    return mean + Math.floor((sample - mean + (span >> 1)) / span);
  }
}

/** The place of `value` among the channel's recent values, or their count. */
function rankOf(state: Int32Array, at: number, value: number): number {
  let rank = 0;
  while (rank < Channel.RECENT_COUNT && state[at + Channel.RECENT + rank] !== value) rank++;
  return rank;
}

function errorOf(change: number, expected: number, most: number): number {
  return Math.min(Math.abs(16 * change - expected), most, Limit.ERROR);
}

function sizeOf(value: number): number {
  let size = 0;
  for (; value; value >>>= 1) size++;
  return size;
}

/** 0, -1, 1, -2 ... become 0, 1, 2, 3 ... */
function fold(value: number): number {
  return ((value << 1) ^ (value >> 31)) >>> 0;
}

function unfold(folded: number): number {
  return (folded >>> 1) ^ -(folded & 1);
}
