// `Device`, the link, and the sensors that every board has here.

import type { Kit, Reading } from "./kit";

export function installLink(kit: Kit): void {
  const { port, settings, controls, globals, toBytes } = kit;
  const { hypot } = Math;
  /** In degrees Celsius, where the sensor has no column for it. */
  const ROOM_TEMPERATURE = 21;

  const parse = (json: string): Reading => JSON.parse(json, (_, value) => value ?? NaN);
  kit.reading = (kind) => parse(port.reading(kind));
  kit.feed = (target, event, kind, make, isOn = () => true) =>
    void kit.onRow.push(() => {
      const json = kit.isHeard(target, event) && isOn() ? port.newReading(kind) : undefined;
      if (json) kit.fire(target, event, make(parse(json)));
    });
  controls.sense = () => {
    if (kit.isHeard(Device, "sensor")) kit.fire(Device, "sensor", Device.read());
    kit.onRow.forEach((work) => work());
  };

  const Device = {
    get packetSize() {
      return settings.packetBytes;
    },
    read: () => JSON.parse(port.reading("row")),
    send(data: unknown) {
      const bytes = toBytes(data);
      if (bytes.length > settings.packetBytes) {
        throw new Error(
          `a packet of ${bytes.length} bytes is over the link's ${settings.packetBytes}`,
        );
      }
      port.send(bytes.buffer);
    },
  };
  const Bluetooth = {
    write(data: unknown) {
      const bytes = toBytes(data);
      for (let at = 0; at < bytes.length; at += settings.packetBytes)
        Device.send(bytes.subarray(at, at + settings.packetBytes));
    },
  };

  let last = { x: 0, y: 0, z: -1 };
  const acceleration = ({ x = 0, y = 0, z = -1 }: Reading): object => {
    const diff = hypot(x - last.x, y - last.y, z - last.z);
    last = { x, y, z };
    return { x, y, z, mag: hypot(x, y, z), diff };
  };
  // Only a watch has `Bangle`, but programs written for release 1 read the axes by it on any board.
  const Bangle = { getAccel: () => acceleration(kit.reading("accel")) };
  kit.feed(Bangle, "accel", "accel", acceleration);
  kit.define(globals, { Device, Bluetooth, Bangle });
  kit.define(globals.E as object, {
    getTemperature: () => kit.reading("temperature").celsius ?? ROOM_TEMPERATURE,
  });
  controls.receive = (packet) => {
    kit.fire(Device, "packet", new Uint8Array(packet));
    kit.fire(Bluetooth, "data", kit.toText(new Uint8Array(packet)));
  };
}
