/** Which devices a setup fits, and where. All of it is checked before any device is built. */
import type { Board } from "../bus/address-decoder.ts";
import { BUS_DEVICE_INFO } from "../bus/control-registers.ts";
import { hex, listed } from "../format.ts";
import { CONSOLE_CHANNELS, CONSOLE_PINS, MAX_CHANNEL_NAME, MAX_CHANNELS } from "../probe.ts";
import type { Field } from "../register-table.ts";
import { BOARD_FACTS } from "./boards.ts";
import { BUILT_INS, DEVICES } from "./catalog.ts";
import {
  type CartDefinition,
  type Claim,
  claimRegisters,
  type DeviceDefinition,
  type DeviceDescription,
} from "./definition.ts";
import { cartBoard, checkCartFit, type ExpansionSettings } from "./settings.ts";

const MOST_LISTED_BITS = 8;

export const REGIONS = ["exp1", "exp2", "exp3"] as const;
export type RegionName = (typeof REGIONS)[number];

export interface PortConfig {
  cart: Uint8Array | null;
  expansion: ExpansionSettings;
  /** Devices besides the built-in ones, such as a user's. */
  devices?: readonly DeviceDefinition[];
}

export interface Placed {
  definition: DeviceDefinition | CartDefinition;
  claims: readonly Claim[];
}

/** A fitted device as plain data, with the registers that it has on this console. */
export interface FittedDevice extends DeviceDescription {
  claims: readonly Claim[];
  origin: "built-in" | "cart" | "user";
}

/** A region at its largest. */
function extentOf(region: RegionName): Claim {
  const { base, maxAddressBits = 0 } = BUS_DEVICE_INFO[region];
  return { address: base, size: 2 ** maxAddressBits };
}

function overlap(a: Claim, b: Claim): boolean {
  return a.address < b.address + b.size && b.address < a.address + a.size;
}

export function claimText({ address, size }: Claim): string {
  return size === 1 ? `${hex(address)}h` : `${hex(address)}h-${hex(address + size - 1)}h`;
}

export function regionOf({ address, size }: Claim): RegionName | undefined {
  return REGIONS.find((region) => {
    const extent = extentOf(region);
    return address >= extent.address && address + size <= extent.address + extent.size;
  });
}

function checkClaim(name: string, claim: Claim): void {
  if (!Number.isInteger(claim.address) || !Number.isInteger(claim.size) || claim.size < 1)
    throw new RangeError(`${name} needs a whole address, and a size of 1 or more.`);
  if (regionOf(claim)) return;
  const places = REGIONS.map((region) => `${BUS_DEVICE_INFO[region].title} (${claimText(extentOf(region))})`);
  throw new RangeError(`${name} is at ${claimText(claim)}, which is not within ${listed(places, "or")}.`);
}

function checkApart(a: Placed, b: Placed): void {
  for (const first of a.claims.filter(({ yields }) => !yields)) {
    const second = b.claims.find((claim) => !claim.yields && overlap(first, claim));
    if (!second) continue;
    const address = hex(Math.max(first.address, second.address));
    throw new RangeError(`${b.definition.name} and ${a.definition.name} both answer at ${address}h.`);
  }
}

/** A built-in name is kept free even while its device is not fitted, since every report and VCD holds it. */
function checkNames(devices: readonly DeviceDefinition[]): void {
  const console = { id: "", name: "the console", channels: CONSOLE_CHANNELS, pins: CONSOLE_PINS };
  const owners = new Map<string, string>();
  for (const { id, name, channels = [], pins = [] } of [console, ...BUILT_INS, ...devices]) {
    for (const what of [
      ...channels.map((channel) => `a channel named "${channel.name}"`),
      ...pins.map((pin) => `a pin named "${pin.name}"`),
      `the id "${id}"`,
    ]) {
      if (owners.has(what)) throw new RangeError(`${name} and ${owners.get(what)} both have ${what}.`);
      owners.set(what, name);
    }
    if (channels.some((channel) => channel.name.length > MAX_CHANNEL_NAME))
      throw new RangeError(`${name} has a channel whose name is over ${MAX_CHANNEL_NAME} characters long.`);
  }
  if ([console, ...BUILT_INS, ...devices].flatMap(({ channels = [] }) => channels).length > MAX_CHANNELS)
    throw new RangeError(`The devices have more than the ${MAX_CHANNELS} channels that there is room for.`);
}

function placeCart({ cart, expansion }: PortConfig): Placed[] {
  const definition = cartBoard(expansion.cartType);
  const hasMemory = definition.holds !== "nothing";
  if (hasMemory && !cart) return [];
  const misfit = checkCartFit(expansion, cart?.length ?? 0);
  if (misfit) throw new RangeError(misfit);
  const ports = hasMemory ? claimRegisters(definition.registers ?? []) : [];
  return [{ definition, claims: [{ ...extentOf("exp1"), yields: hasMemory }, ...ports] }];
}

/** The cart first. Throws a RangeError that names the cause if the cart does not fit, or two devices clash. */
export function planPort(config: PortConfig): Placed[] {
  const { expansion, devices = [] } = config;
  const placed = [
    ...placeCart(config),
    ...[...DEVICES, ...devices].map((definition) => ({ definition, claims: definition.claims(expansion) })),
  ].filter(({ claims }) => claims.length > 0);
  for (const [index, device] of placed.entries()) {
    for (const claim of device.claims) checkClaim(device.definition.name, claim);
    for (const earlier of placed.slice(0, index)) checkApart(earlier, device);
  }
  checkNames(devices);
  return placed;
}

/** The ranges that these claims cover, in order, with those that touch joined. */
export function joinClaims(claims: readonly Claim[]): Claim[] {
  const joined: Claim[] = [];
  for (const { address, size } of claims.toSorted((a, b) => a.address - b.address)) {
    const last = joined.at(-1);
    if (!last || address > last.address + last.size) joined.push({ address, size });
    else last.size = Math.max(last.size, address + size - last.address);
  }
  return joined;
}

/** What memory control needs to know of the console and of these devices. */
export function boardOf({ expansion }: PortConfig, plan: readonly Placed[]): Board {
  const beyondWindows = plan.flatMap(({ definition, claims }) =>
    joinClaims(claims.filter(({ ignoresWindow }) => ignoresWindow)).map((claim) => ({
      device: regionOf(claim) as RegionName,
      title: definition.name,
      start: claim.address,
      bytes: claim.size,
    })),
  );
  return { needsRamSizeBit3: BOARD_FACTS[expansion.board].needsRamSizeBit3, beyondWindows };
}

/** A function cannot be posted, so what it says of a narrow field becomes a list. */
function withListedValues(field: Field): Field {
  const { values, bits } = field;
  if (typeof values !== "function") return field;
  const length = bits <= MOST_LISTED_BITS ? 2 ** bits : 0;
  return { ...field, values: Array.from({ length }, (_, value) => values(value)) };
}

export function describePlaced({ definition, claims }: Placed): FittedDevice {
  const { id, name, summary, fileName, width, channels, pins, problems, outsideBits } = definition;
  const registers = definition.registers
    ?.filter(({ address, bytes }) => claims.some((claim) => overlap(claim, { address, size: bytes })))
    .map((each) => ({
      ...each,
      fields: each.fields.map(withListedValues),
    }));
  const origin = "buildCart" in definition ? "cart" : BUILT_INS.includes(definition) ? "built-in" : "user";
  return {
    id,
    name,
    summary,
    fileName,
    width,
    registers,
    channels,
    pins,
    problems,
    outsideBits,
    claims,
    origin,
  };
}
