/** Turns users' devices into definitions like ours. The sandbox is fetched only when one of them is a file. */
import { type DeviceFile, isTypeScriptName } from "../formats/device-file.ts";
import { type Description, descriptionOf } from "./description.ts";
import type { Device } from "./device-types.ts";
import { outlineOf } from "./driver/outline.ts";
import { PlainRunner } from "./plain-runner.ts";
import { type Runner, ScriptFault } from "./runner.ts";
import { ID_PREFIX, type UserDefinition } from "./user-definition.ts";
import { FAILURE_CODE, UserDevice, WARNING_CODE } from "./user-device.ts";

/** A device that cannot be plugged in. The message starts with its file and line, as far as they are known. */
export class DeviceRefusal extends RangeError {
  constructor(file: string, line: number | null, reason: string) {
    super(`${file}${line ? `:${line}` : ""}: ${reason}`);
  }
}

function define(description: Description, newRunner: () => Runner, file: DeviceFile | null): UserDefinition {
  const { name, address, size, width, registers, lines } = description;
  const takesInput = "receive" in lines;
  // Any of its bits may be the one that says that input has come, and waiting for a user is no fault.
  const arrivalBits = Object.fromEntries(takesInput ? registers.map((register) => [register.name, -1]) : []);
  const id = ID_PREFIX + name;
  return {
    id,
    name,
    width,
    registers,
    file,
    fileName: file?.name,
    channels: [{ name, title: name, takesInput, arrivalBits }],
    problems: [WARNING_CODE, FAILURE_CODE],
    claims: () => [{ address, size }],
    build: (port) => new UserDevice(port, newRunner(), description, id, file?.name ?? null),
  };
}

function refusalOf(file: string, error: unknown): unknown {
  if (error instanceof RangeError) return new DeviceRefusal(file, null, error.message);
  if (!(error instanceof ScriptFault)) return error;
  const reason = /could not load module/.test(error.message)
    ? "a device is one file, and can import nothing but types"
    : `while loading, it ${error.message}`.replace(/^.*?threw (?=SyntaxError)/, "");
  return new DeviceRefusal(file, error.line, reason);
}

/** Throws a DeviceRefusal. */
export async function loadDeviceFile(file: DeviceFile): Promise<UserDefinition> {
  const { loadScript } = await import("./sandbox/load-script.ts");
  const toCode = isTypeScriptName(file.name) ? (await import("./strip-types.ts")).stripTypes : String;
  try {
    const { outline, newRunner } = await loadScript(toCode(file.source));
    return define(descriptionOf(outline), newRunner, file);
  } catch (error) {
    throw refusalOf(file.name, error);
  }
}

/** `label` names it in a refusal. Throws a DeviceRefusal. */
export function defineDevice(device: Device<unknown>, label: string): UserDefinition {
  try {
    return define(descriptionOf(outlineOf(device)), () => new PlainRunner(device), null);
  } catch (error) {
    throw refusalOf(label, error);
  }
}
