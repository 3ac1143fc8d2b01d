// What real boards have and the simulator does not, by the names in Espruino 2v29's reference.
// A call to one of these ends the run and says so. Any other unknown name fails as on a board.

import type { Kit } from "../base/kit";

/** By the path of their owner. An owner that the board lacks is skipped. */
export type Unmodelled = Record<string, string>;

const EVERY_BOARD: Unmodelled = {
  globalThis:
    "dump edit trace peek8 peek16 peek32 poke8 poke16 poke32 shiftOut OneWire Waveform Uint24Array",
  E: "asm compiledC asUTF8 fromUTF8 isUTF8 decodeUTF8 dumpFragmentation dumpStr dumpVariables getClock setClock getSizeOf memoryArea memoryMap pipe setBootCode setDST setComparator",
  console: "trace",
  "String.prototype": "removeAccents",
  "Function.prototype": "replaceWith",
  "StorageFile.prototype": "pipe",
  "Pin.prototype": "getInfo",
  "Serial.prototype": "inject pipe",
  "I2C.prototype": "writeTo readFrom readReg",
  "SPI.prototype": "send write send4bit send8bit",
  Serial: "find",
  I2C: "find",
  SPI: "find",
  Graphics: "createCallback",
  "Graphics.prototype": "asBMP asURL dump saveScreenshot getVectorFontPolys",
  NRF: "getAdvertisingName getAdvertisingData setAddress filterDevices nfcPair nfcAndroidApp nfcRaw nfcStart nfcStop nfcSend sendHIDReport startBonding updateConnection ancsIsActive ancsAction ancsGetNotificationInfo ancsGetAppInfo amsIsActive amsGetPlayerInfo amsGetTrackInfo amsCommand ctsIsActive ctsGetTime",
  Puck: "magTemp magWr magRd accelWr accelRd capSense selfTest",
  "library.Storage": "debug",
  "library.timer": "list get add remove",
  "library.crypto": "SHA1 SHA224 SHA256 SHA384 SHA512 PBKDF2",
  "library.neopixel": "write",
};

const AES = "encrypt decrypt ccmEncrypt ccmDecrypt";
const NETWORK: Unmodelled = {
  "library.http": "createServer request get",
  "library.net": "createServer connect",
  "library.tls": "connect",
  "library.dgram": "createSocket",
};

const BY_BOARD: Record<string, Unmodelled> = {
  PUCKJS: { "new.AES": AES },
  BANGLEJS2: {
    Bangle:
      "accelRd barometerRd compassRd hrmRd touchRd lcdWr dbg factoryReset getLogo showRecoveryMenu showTestScreen",
    "new.AES": AES,
    "new.Unistroke": "new recognise",
    "library.tensorflow": "create",
  },
  PICO_R1_3: {
    ...NETWORK,
    "new.AES": AES,
    E: "connectSDCard unmountSD openFile setUSBHID sendUSBHID",
  },
  ESP32: {
    ...NETWORK,
    "new.ESP32":
      "setAtten reboot deepSleep deepSleepExt0 deepSleepExt1 getWakeupCause lightSleep getState enableBLE enableWifi",
    "library.Wifi":
      "connect disconnect startAP stopAP scan getStatus setConfig getDetails getAPDetails save restore getIP getAPIP getHostByName getHostname setHostname setSNTP setIP setAPIP ping",
  },
};

export const unmodelledOn = (board: string): Unmodelled[] => [EVERY_BOARD, BY_BOARD[board]];

/** A path that starts with `library` is a module, and one with `new` a global that is made here. */
export function installUnmodelled(kit: Kit, tables: Unmodelled[]): void {
  type Holder = Record<string, never>;
  for (const [path, names] of tables.flatMap((table) => Object.entries(table))) {
    const [first, second] = path.split(".");
    let label = `${path.replace(".prototype", "")}.`;
    let owner = path
      .split(".")
      .reduce((holder, name) => holder?.[name], globalThis as unknown as Holder);
    if (first === "globalThis") [owner, label] = [kit.globals as Holder, ""];
    if (first === "new") [owner, label] = [(kit.globals[second] = {}), `${second}.`];
    if (first === "library")
      [owner, label] = [(kit.libraries[second] ??= {}) as Holder, `require("${second}").`];
    for (const name of owner ? names.split(" ") : []) {
      const stop = function (): void {
        kit.port.unmodelled(label + name, new Error().stack!);
      };
      kit.define(owner, { [name]: stop });
    }
  }
}
