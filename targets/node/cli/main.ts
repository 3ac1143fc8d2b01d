#!/usr/bin/env node
import { Command } from "commander";
import { addAnalyzeCommand } from "./analyze-command";
import { addBoardCommands } from "./board-commands";
import { addCodecCommands } from "./codec-commands";
import { addLogCommands } from "./log-commands";
import { runCommand } from "./messages";
import { addSimCommand } from "./sim-command";

const program = new Command("bitwring")
  .description("Compression for JavaScript microcontrollers")
  .exitOverride();
addLogCommands(program);
addCodecCommands(program);
addAnalyzeCommand(program);
addSimCommand(program);
addBoardCommands(program);

void runCommand(() => program.parseAsync());
