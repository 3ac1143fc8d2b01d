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
  /** An uncaught error, a full heap, the watchdog, and each budget that was broken. */
  failures: string[];
  elapsedMs: number;
  boots: number;
  sensorRows: number;
  heap: { capBytes: number; peakBytes: number };
  flash: FlashReport;
  link: { sentPackets: number; sentBytes: number; lostPackets: number; flippedBits: number };
  /** The lines that the program printed. */
  output: string[];
  /** The packets that reached the other end of the link. */
  packets: Uint8Array[];
  /** The files in Storage at the end. */
  storage: Record<string, Uint8Array>;
}
