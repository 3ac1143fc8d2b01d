// The flags that every picture format has.

import type { Flag } from "../../format";

const flag = (
  command: "encode" | "decode",
  name: string,
  type: Flag["type"],
  help: string,
): Flag => ({
  name,
  type,
  help,
  commands: [command],
});

export const PICTURE_FLAGS: Flag[] = [
  flag("encode", "grey", "boolean", "give up colour, transparency and depth past 8 bits"),
  flag("encode", "threshold", "boolean", "make the page black and white, following uneven light"),
  flag("encode", "dither", "boolean", "make the page black and white, with dots for greys"),
  flag(
    "decode",
    "page",
    "integer",
    "write only this page; or put %d in the output's name for a file each",
  ),
  {
    name: "upright",
    type: "boolean",
    help: "turn pages as their orientation tag says",
    commands: ["encode", "decode"],
  },
];

export const dpiFlag = (...commands: Flag["commands"]): Flag => ({
  name: "dpi",
  type: "string",
  help: "the resolution, such as 300, or 204x98 for a standard fax (default: the input's)",
  commands,
});
