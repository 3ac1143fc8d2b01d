import type { PinState } from "./hardware/pins";

/** One call of `NRF.setAdvertising`. Data is given as lists of bytes, and services by UUID. */
export interface Advertisement {
  /** Since the start of the run. */
  elapsedMs: number;
  name?: string;
  services: Record<string, number[]>;
  manufacturerData?: number[];
  raw?: number[];
}

export interface BluetoothReport {
  advertisements: Advertisement[];
  /** The bytes of each characteristic of each service. */
  services: Record<string, Record<string, number[]>>;
}

export interface FlashReport {
  capacityBytes: number;
  /** The most that live files and their headers have taken. */
  peakBytes: number;
  /** The bytes that the program wrote. */
  writtenBytes: number;
  /** All the flash's work, in the unit of `powerCutAtStep`. */
  steps: number;
  /** The space of erased files at the end, which only a compaction frees. */
  trashBytes: number;
  compactions: number;
  /** For a low battery, or too little RAM. */
  refusedCompactions: number;
  pageErases: number;
  /** The erases of the most worn page. */
  mostPageErases: number;
  /** Words of 4 bytes that were programmed again before their page was erased. */
  reprogrammedWords: number;
  /** The most times that one word was programmed between two erases. */
  mostWordPrograms: number;
  /** Boots that found Storage corrupt, and erased every file. */
  wipes: number;
}

export interface SimulationReport {
  /** True if there are no failures. */
  ok: boolean;
  /** What stopped the program, each budget that was broken, and what the run left untested. */
  failures: string[];
  /** What may go wrong on a board, but need not. */
  warnings: string[];
  elapsedMs: number;
  boots: number;
  sensorRows: number;
  /** By quantity, such as `accel.x`, the sensor's column that fed it. */
  feeds: Record<string, string>;
  heap: { capBytes: number; peakBytes: number };
  flash: FlashReport;
  link: { sentPackets: number; sentBytes: number; lostPackets: number; flippedBits: number };
  /** The lines that the program printed. */
  output: string[];
  /** The texts on the screen at the end, from top to bottom. */
  screen: string[];
  /** Each different text that was ever drawn. */
  drawn: string[];
  /** The pins that the program wrote. */
  pins: Record<string, PinState>;
  bluetooth: BluetoothReport;
  /** The packets that reached the other end of the link. */
  packets: Uint8Array[];
  /** The files in Storage at the end. */
  storage: Record<string, Uint8Array>;
}
