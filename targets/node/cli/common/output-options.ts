import type { Command as Program } from "commander";

export interface OutputOptions {
  output: string;
  force?: boolean;
  json?: boolean;
}

export function addOutputOptions(command: Program): Program {
  return command
    .requiredOption("-o, --output <file>", "a file, or - for standard output")
    .option("-f, --force", "replace the output if it exists");
}
