/** As `process.env.BOARD` has them. Each has a Cortex-M3 or M4 that runs code from RAM. */
const BOARDS =
  "PUCKJS PIXLJS MDBT42Q JOLTJS BANGLEJS BANGLEJS2 PICO_R1_3 ESPRUINOWIFI ESPRUINOBOARD MICROBIT2 NRF52832DK NRF52840DK RUUVITAG THINGY52";

/** The first firmware that tells the size of its variables. */
const FIRST_VERSION = "2v05";

export function runsThumb(board: string | undefined, version: string): boolean {
  return BOARDS.split(" ").indexOf(board!) >= 0 && version >= FIRST_VERSION;
}
