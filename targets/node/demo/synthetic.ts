import { seededRandom } from "../../quickjs/hardware/link";

/** A made-up wrist accelerometer as CSV: a swing that comes and goes, on gravity and noise. */
export function syntheticSample(): Uint8Array {
  const random = seededRandom(1);
  const lines = Array.from({ length: 3000 }, (_, row) => {
    const swing = 300 * Math.max(0, Math.sin(row / 200));
    const axes = [0, 0, -1000].map(
      (gravity, axis) => gravity + swing * Math.sin(row / 6 + axis) + 8 * random(),
    );
    return axes.map(Math.round).join();
  });
  return Buffer.from(`x,y,z\n${lines.join("\n")}\n`);
}
