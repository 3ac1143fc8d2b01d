#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { UsageError } from "../errors";
import { addCodecCommands } from "./codec-commands";
import { say } from "./messages";

const program = new Command("bitwring")
  .description("Compression for JavaScript microcontrollers")
  .exitOverride();
addCodecCommands(program);

program.parseAsync().catch((error: Error) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    say(error.message);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
});
