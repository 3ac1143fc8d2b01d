// `NRF`: advertising and services. No other Bluetooth device is ever in range.

import type { Callback, Kit } from "../base/kit";

interface Characteristic {
  value?: unknown;
  maxLen?: number;
  notify?: boolean;
  indicate?: boolean;
  onWrite?: Callback;
}
type Services = Record<string, Record<string, Characteristic>>;

export function installBluetooth(kit: Kit): void {
  const { port, toBytes } = kit;
  /** Of an advertisement's 31 bytes, the flags take 3. A service or a maker's data has a head of 4. */
  const MOST_ADVERTISED = 31 - 3;
  const HEAD_BYTES = 4;
  const SCAN_MS = 2000;
  let services: Services = {};
  let isConnected = false;

  const byteList = (data: unknown): number[] => [].slice.call(toBytes(data));
  /** A 16-bit UUID is a number, which as a key has become decimal digits. */
  const uuidOf = (key: string): string =>
    /^\d+$/.test(key) ? `0x${(+key).toString(16).padStart(4, "0")}` : key.toLowerCase();
  const mapValues = <A, B>(
    object: Record<string, A>,
    convert: (value: A) => B,
  ): Record<string, B> =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [uuidOf(key), convert(value)]));

  function advertise(data: unknown, options: { name?: string; manufacturerData?: unknown }): void {
    const isRaw = Array.isArray(data) || (data as Uint8Array)?.buffer !== undefined;
    const advertised = {
      name: options.name,
      raw: isRaw ? byteList(data) : undefined,
      services: isRaw ? {} : mapValues(Object(data), byteList),
      manufacturerData:
        options.manufacturerData === undefined ? undefined : byteList(options.manufacturerData),
    };
    const parts = [...Object.values(advertised.services), advertised.manufacturerData];
    const size = parts.reduce(
      (sum, part) => sum + (part?.length ? HEAD_BYTES + part.length : 0),
      0,
    );
    if (size > MOST_ADVERTISED)
      throw new Error("ERR 0xc (DATA_SIZE): the advertisement is over 31 bytes");
    port.advertise(JSON.stringify(advertised));
  }

  const reportServices = (): void =>
    port.setServices(
      JSON.stringify(
        mapValues(services, (service) => mapValues(service, ({ value }) => byteList(value))),
      ),
    );

  function find(service: string, characteristic: string): Characteristic {
    const found = services[uuidOf(service)]?.[uuidOf(characteristic)];
    if (found) return found;
    throw new Error(`Unable to find service with UUID ${uuidOf(characteristic)}`);
  }

  const afterScan = (options: { timeout?: number } | undefined, work: () => void): unknown =>
    setTimeout(work, options?.timeout ?? SCAN_MS);

  const NRF = {
    setAdvertising(data: unknown, options = {}) {
      const isList = Array.isArray(data) && typeof data[0] === "object";
      for (const each of isList ? data : [data]) advertise(each, options);
    },
    setServices(given: Services | undefined) {
      services = mapValues(given ?? {}, (service) => mapValues(service, (each) => ({ ...each })));
      reportServices();
    },
    /** A notification goes out on the link. */
    updateServices(changes: Services) {
      for (const [service, characteristics] of Object.entries(changes)) {
        for (const [uuid, change] of Object.entries(characteristics)) {
          const bytes = toBytes(change.value).slice(0, kit.settings.packetBytes);
          find(service, uuid).value = change.value;
          if (change.notify || change.indicate) port.send(bytes.buffer);
        }
      }
      reportServices();
    },
    getSecurityStatus: () => ({
      connected: isConnected,
      advertising: !isConnected,
      encrypted: false,
      bonded: false,
    }),
    getAddress: () => "12:34:56:78:90:ab",
    resolveAddress() {},
    /** A coin cell's volts, from 2.2 when empty to 3 when full. */
    getBattery: () => 2.2 + (0.8 * port.battery()) / 100,
    findDevices: (callback: Callback, options?: { timeout?: number } | number) =>
      void afterScan(typeof options === "number" ? { timeout: options } : options, () =>
        callback([]),
      ),
    requestDevice: (options?: { timeout?: number }) =>
      new Promise((_, reject) =>
        afterScan(options, () => reject("No device found matching filters")),
      ),
    connect: () =>
      new Promise((_, reject) => afterScan(undefined, () => reject("Connection Timeout"))),
    disconnect: () => void (isConnected && kit.queue(() => setConnected(false))),
  };
  function setConnected(state: boolean): void {
    if (state === isConnected) return;
    isConnected = state;
    /** The reason code for a connection that the other side has ended. */
    const REMOTE_USER = 19;
    kit.fire(
      NRF,
      state ? "connect" : "disconnect",
      state ? "aa:bb:cc:dd:ee:ff public" : REMOTE_USER,
    );
  }
  kit.accept(
    NRF,
    "sleep wake restart setTxPower setScan setScanResponse setRSSIHandler setConnectionInterval setSecurity setWhitelist eraseBonds nfcURL",
  );
  kit.define(kit.globals, { NRF });

  kit.controls.setConnected = (state) => setConnected(state > 0);
  kit.controls.writeCharacteristic = (uuid, data) => {
    const wanted = uuidOf(uuid);
    const found = Object.values(services).find((service) => service[wanted])?.[wanted];
    if (!found) return `there is no characteristic ${wanted}`;
    found.value = data;
    reportServices();
    found.onWrite?.({ data });
  };
}
