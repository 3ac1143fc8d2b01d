import { UsageError } from "../host/errors";
import type { Firmware } from "./globals/base/kit";

export interface BoardProfile {
  /** What a program's data may take. Code is compiled beforehand, as if it were in flash. */
  heapBytes: number;
  /** The capacity of Storage. */
  flashBytes: number;
  /** The most bytes that the link sends at once. */
  packetBytes: number;
  /** The Espruino board whose globals, flash and language it has. Without one, standard JavaScript. */
  firmware?: "puck" | "bangle2" | "pico" | "esp32";
}

const KB = 1024;

/** A heap is the board's blocks times their size. An ESP32 sizes its own, so that one is a guess. */
export const BOARDS = {
  puck: { heapBytes: 2630 * 13, flashBytes: 40 * KB, packetBytes: 20, firmware: "puck" },
  bangle2: { heapBytes: 12000 * 14, flashBytes: 8192 * KB, packetBytes: 128, firmware: "bangle2" },
  pico: { heapBytes: 5100 * 16, flashBytes: 48 * KB, packetBytes: 64, firmware: "pico" },
  esp32: { heapBytes: 64 * KB, flashBytes: 896 * KB, packetBytes: 244, firmware: "esp32" },
  fax: { heapBytes: 64 * KB, flashBytes: 1024 * KB, packetBytes: 256 },
} satisfies Record<string, BoardProfile>;

export type BoardName = keyof typeof BOARDS;

const espruino = { isEspruino: true, pageBytes: 4 * KB, chunkBytes: 4064, isFlashMapped: true };
const button = (pin: string): Record<string, string> => ({ BTN: pin, BTN1: pin });

/** From each board's definition in Espruino 2v29. */
const FIRMWARES: Record<NonNullable<BoardProfile["firmware"]>, Firmware> = {
  puck: {
    ...espruino,
    id: "PUCKJS",
    buses: "Serial1 I2C1 SPI1",
    blockBytes: 13,
    storageAddress: 0x6c000,
    ports: { D: 32 },
    pinNames: { ...button("D0"), LED: "D5", LED1: "D5", LED2: "D4", LED3: "D3", FET: "D26" },
  },
  bangle2: {
    ...espruino,
    id: "BANGLEJS2",
    buses: "Serial1 I2C1 SPI1 USB Terminal",
    blockBytes: 14,
    storageAddress: 0x60000000,
    chunkBytes: 40928,
    ports: { D: 48 },
    pinNames: { ...button("D17"), VIBRATE: "D19", LED: "D46", LED1: "D46", LED2: "D47" },
    isFlashMapped: false,
  },
  pico: {
    ...espruino,
    id: "PICO_R1_3",
    buses: "Serial1 Serial2 Serial6 I2C1 I2C2 I2C3 SPI1 SPI2 SPI3 USB",
    blockBytes: 16,
    storageAddress: 0x08004000,
    pageBytes: 16 * KB,
    ports: { A: 16, B: 16, C: 16 },
    pinNames: { ...button("C13"), LED: "B2", LED1: "B2", LED2: "B12" },
  },
  // Its flash is mapped at another address than the one that `Flash` takes.
  esp32: {
    ...espruino,
    id: "ESP32",
    buses: "Serial1 Serial2 Serial3 I2C1 I2C2 SPI1 SPI2",
    blockBytes: 16,
    storageAddress: 0x320000,
    ports: { D: 40 },
    pinNames: { ...button("D0"), LED: "D2", LED1: "D2" },
    isFlashMapped: false,
  },
};

const STANDARD: Firmware = {
  id: "BITWRING",
  buses: "",
  isEspruino: false,
  blockBytes: 16,
  storageAddress: 0x100000,
  pageBytes: 4 * KB,
  chunkBytes: 992,
  ports: {},
  pinNames: {},
  isFlashMapped: false,
};

export function firmwareOf({ firmware }: BoardProfile): Firmware {
  return firmware === undefined ? STANDARD : FIRMWARES[firmware];
}

/** The simulator's whole memory is 16 MiB. */
const LIMITS = { heapBytes: 8192 * KB, flashBytes: 2 ** 30, packetBytes: 2 ** 16 };

export function profileOf(board: BoardName | BoardProfile): BoardProfile {
  if (typeof board === "string") {
    if (Object.hasOwn(BOARDS, board)) return BOARDS[board];
    throw new UsageError(
      `there is no board "${board}"; choose from ${Object.keys(BOARDS).join(", ")}`,
    );
  }
  for (const name of ["heapBytes", "flashBytes", "packetBytes"] as const) {
    if (!Number.isInteger(board[name]) || board[name] < 1 || board[name] > LIMITS[name]) {
      throw new UsageError(`${name} must be a whole number from 1 to ${LIMITS[name]}`);
    }
  }
  if (board.firmware !== undefined && !Object.hasOwn(FIRMWARES, board.firmware))
    throw new UsageError(`firmware must be one of ${Object.keys(FIRMWARES).join(", ")}`);
  return board;
}
