#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { useLibjpeg } from "../../host/images/jpeg/jpeg-reader";
import { useEncodings } from "../../host/table/decode-text";
import { iconvDecoder } from "../encodings";
import { libjpeg } from "../libjpeg";
import { addAnalyzeCommand } from "./analyze-command";
import { addBoardCommands } from "./board-commands";
import { addCodecCommands } from "./codec-commands";
import { addImageCommands } from "./image-commands";
import { addLogCommands } from "./log-commands";
import { runCommand } from "./common/messages";
import { addFormatterCommand } from "./packet-commands";
import { addSimCommand } from "./sim-command";
import { addViewCommand } from "./view-command";

/** This file is built into dist/FORMAT/targets/node/cli. */
const MANIFEST = new URL("../../../../../package.json", import.meta.url);

useEncodings(iconvDecoder);
useLibjpeg(libjpeg);

const program = new Command("bitwring")
  .version(JSON.parse(readFileSync(MANIFEST, "utf8")).version)
  .description("Compression for JavaScript microcontrollers")
  .exitOverride();
addLogCommands(program);
addViewCommand(program);
addCodecCommands(program);
addImageCommands(program);
addAnalyzeCommand(program);
addFormatterCommand(program);
addSimCommand(program);
addBoardCommands(program);

void runCommand(() => program.parseAsync());
