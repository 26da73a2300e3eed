#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import { version } from "../../package.json" with { type: "json" };
import { USUAL_CONTROL_VALUES } from "../machine/bus/control-registers.ts";
import { argumentNotes, integer, word } from "./arguments.ts";
import { addAsmOptions } from "./asm-options.ts";
import { wiring } from "./cable/options.ts";
import { addPartOptions } from "./part-options.ts";
import { Refusal } from "./refusal.ts";
import { addRunOptions } from "./run/options.ts";
import { flush, print, tell } from "./streams.ts";

const WRONG_CALL = 2;

function refuse(message: string): void {
  tell(`pioscope: ${message.trim().replace(/\s*\n\s*/g, " ")}`);
}

/** Each command is loaded when it is called, so that none waits for another's code. */
const program = new Command("pioscope")
  .description("A PlayStation expansion-port debugger. With no command, it serves the app.")
  .version(version)
  .exitOverride()
  .hook("preAction", () => tell(...argumentNotes))
  .configureOutput({ writeOut: print, outputError: (message) => refuse(message.replace(/^error: /, "")) });

program
  .command("serve", { isDefault: true })
  .description("serve the app on 127.0.0.1, and print its URL")
  .option(
    "--port <n>",
    "the port; 0 takes any free one (default: 2681, or any if that is taken)",
    integer(0, 65535),
  )
  .option("--no-open", "do not open a browser")
  .option(
    "--serial <channel=port>",
    "relay a channel of the open page to a port of 127.0.0.1; repeatable",
    wiring,
  )
  .allowExcessArguments()
  .action(async (options, { args }: Command) => {
    if (args.length > 0) throw new Refusal(`There is no command "${args[0]}". Try "pioscope --help".`);
    await (await import("./serve.ts")).serve(options);
  });

addRunOptions(program.command("run"))
  .description("run the machine without a browser, with its TTY on stdout")
  .action(async (options) => {
    process.exitCode = await (await import("./run/run.ts")).run(options);
  });

addAsmOptions(program.command("asm"))
  .description("assemble GNU as or armips source to a raw image")
  .action(async (source, options) => {
    process.exitCode = await (await import("./asm.ts")).asm(source, options);
  });

program
  .command("inspect")
  .description("say what a file is: BIOS, cart, PS-X EXE, ELF, disc or symbols")
  .argument("<file>")
  .option("--json", "print it as JSON")
  .action(async (file, options) => {
    await print(await (await import("./inspect.ts")).inspect(file, options));
  });

const timing = program
  .command("timing")
  .description("decode a Delay/Size value, and print its access costs and waveforms")
  .argument("<delay_size>", "such as 0x0013243F", word)
  .addOption(
    new Option("--com <n>", "COM_DELAY; a console has 0x1325 once it has used its drive")
      .argParser(word)
      .default(USUAL_CONTROL_VALUES.COM_DELAY, "0x1125"),
  )
  .option("--json", "print it as JSON")
  .action(async (delaySize, options) => {
    await print((await import("./timing.ts")).describeTiming(delaySize, options));
  });
addPartOptions(timing, "A part's datasheet, for its margins and the fastest safe setting:");

try {
  await program.parseAsync().catch((error) => {
    // This is how --help and --version end.
    if (!(error instanceof CommanderError && error.exitCode === 0)) throw error;
  });
  await flush();
} catch (error) {
  if (error instanceof Refusal) refuse(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = WRONG_CALL;
}
