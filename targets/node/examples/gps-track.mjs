// node gps-track.mjs METRES TRACK.csv: keeps a track's Latitude and Longitude columns, in degrees,
// so that no point moves further than METRES.
import { readFileSync } from "node:fs";
import { pack, unpack } from "bitwring/node";

const METRES_A_DEGREE = 111_700;
const [metres, path] = [Number(process.argv[2]), process.argv[3]];

function trackOf(csv) {
  const [names, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const columns = ["Latitude", "Longitude"].map((name) => names.indexOf(name));
  if (columns.includes(-1)) throw new Error("the file needs columns named Latitude and Longitude");
  return rows.map((row) => columns.map((column) => row[column]));
}

const track = trackOf(unpack(pack(readFileSync(path))));
const csv = ["Latitude,Longitude", ...track].join("\n");
const shrink = (latitude) => Math.cos((latitude * Math.PI) / 180);

// Each axis gets a bound of metres / √2. A degree of longitude is longest nearest the equator.
const degrees = metres / Math.SQRT2 / METRES_A_DEGREE;
const widest = track.reduce((most, [latitude]) => Math.max(most, shrink(latitude)), 0);
const log = pack(csv, { maxError: [`Latitude=${degrees}`, `Longitude=${degrees / widest}`] });

const worst = trackOf(unpack(log)).reduce((most, [latitude, longitude], at) => {
  const [north, east] = [latitude - track[at][0], (longitude - track[at][1]) * shrink(latitude)];
  return Math.max(most, METRES_A_DEGREE * Math.hypot(north, east));
}, 0);
console.log(
  `${track.length} points: ${pack(csv).length} bytes exactly, ${log.length} within ${metres} m`,
);
console.log(`the furthest moved ${worst.toFixed(2)} m`);
