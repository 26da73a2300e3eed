import { ADDRESS_LINES, type DeviceContext, Irq } from "../device.ts";
import type { Register } from "../register-table.ts";
import type { Parts } from "../state.ts";
import { type Cart, type Device, type DevicePort, type Fact, UNDRIVEN } from "./definition.ts";
import { checkExpansionInput, type ExpansionInput } from "./input.ts";
import {
  describePlaced,
  type FittedDevice,
  type Placed,
  type PortConfig,
  planPort,
  type RegionName,
  regionOf,
} from "./plan.ts";
import { POST } from "./post.ts";
import { RegionDecoder } from "./region-decoder.ts";
import { SharedLine } from "./shared-line.ts";
import type { CartView } from "./view.ts";

/** A device as it stands now, for the Devices panel. */
export interface DeviceReading {
  /** By name. Null for a register that it cannot show without disturbing it, or that is only written. */
  registers: Record<string, number | null>;
  facts: Fact[];
}

interface Built extends Placed {
  device: Device;
}

/** Everything that is plugged into the expansion port, as the three regions that the system bus sees. */
export class ExpansionPort {
  readonly exp1: RegionDecoder;
  readonly exp2: RegionDecoder;
  readonly exp3: RegionDecoder;
  readonly fitted: readonly FittedDevice[];
  readonly parts: Parts;
  /** Connector pin 37. */
  readonly irq10: SharedLine;
  private readonly dreq5: SharedLine;
  private readonly built: readonly Built[];
  private readonly cart: Cart | null;

  /** Throws what `planPort` does. */
  constructor(context: DeviceContext, config: PortConfig, plan: readonly Placed[] = planPort(config)) {
    this.irq10 = new SharedLine((asserted) => {
      context.interrupts.set(Irq.expansion, asserted);
      context.probe.level("irq10", asserted ? 0 : 1);
    });
    this.dreq5 = new SharedLine((asserted) => context.requestDma(asserted));
    this.built = plan.map(({ definition, claims }) => {
      const port = this.portFor(definition.id, context);
      const device =
        "build" in definition
          ? definition.build(port, config.expansion)
          : definition.buildCart(port, config.expansion, config.cart ?? new Uint8Array());
      return { definition, claims, device };
    });
    this.cart = (this.built.find(({ definition }) => "buildCart" in definition)?.device as Cart) ?? null;
    this.fitted = plan.map(describePlaced);
    this.exp1 = this.decoderOf("exp1");
    this.exp2 = this.decoderOf("exp2");
    this.exp3 = this.decoderOf("exp3");
    this.parts = Object.assign(
      { irq10: this.irq10, dreq5: this.dreq5 },
      ...this.built.map(({ definition, device }) => device.parts ?? { [definition.id]: device }),
    );
  }

  /** The `Turbo` flags that are in force. */
  get turbo(): number {
    return this.built.reduce((flags, { device }) => flags | (device.turbo?.() ?? 0), 0);
  }

  /** The last code written to 1F802041h. */
  get post(): number | null {
    return this.view(POST.id) as number | null;
  }

  /** Throws what `checkExpansionInput` says, having changed nothing, if a value is out of range. */
  apply(input: ExpansionInput): void {
    const refusal = checkExpansionInput(input);
    if (refusal) throw new RangeError(refusal);
    for (const { definition, device } of this.built) {
      if (input.kind !== "type" && input.kind !== "cancelTyping") {
        if (definition.inputs && Object.hasOwn(definition.inputs, input.kind)) device.apply?.(input);
      } else if (definition.channels?.some(({ name }) => name === input.channel)) {
        if (input.kind === "type") device.type?.(input.channel, input.bytes, input.obeysRts);
        else device.cancelTyping?.(input.channel);
      }
    }
  }

  waiting(channel: string): number {
    const owner = this.built.find(({ definition }) =>
      definition.channels?.some(({ name }) => name === channel),
    );
    return owner?.device.waiting?.(channel) ?? 0;
  }

  /**
   * Prints the characters that devices hold but have not begun to send, for a run that ends for good.
   * If the machine does run on, they are not printed again.
   */
  flushOutput(): void {
    for (const { device } of this.built) device.flush?.();
  }

  /** What a device gives to a panel of its own. Null if it is not fitted. */
  view(id: string): unknown {
    return this.find(id)?.device.view?.() ?? null;
  }

  /** Null if it is not fitted. */
  reading(id: string): DeviceReading | null {
    const built = this.find(id);
    if (!built) return null;
    const { definition, device } = built;
    const own = new Map(Object.entries(device.registerValues?.() ?? {}));
    const values = (definition.registers ?? []).map((register) => [
      register.name,
      own.get(register.name) ?? peekRegister(built, register),
    ]);
    return { registers: Object.fromEntries(values), facts: device.facts?.() ?? [] };
  }

  cartView(): CartView | null {
    return this.cart?.view?.() ?? null;
  }

  /** What the cart holds now, as an image for the next machine. A write still in progress is not in it. */
  cartContents(): Uint8Array | null {
    return this.cart?.contents?.() ?? null;
  }

  private find(id: string): Built | undefined {
    return this.built.find(({ definition }) => definition.id === id);
  }

  private portFor(id: string, context: DeviceContext): DevicePort {
    const { scheduler, probe, interrupts, access } = context;
    return {
      scheduler,
      probe,
      interrupts,
      access,
      halt: (...why) => context.halt(...why),
      sleep: () => context.sleep(),
      peekByte: (address) => context.peekByte(address),
      waitingStores: () => context.waitingStores(),
      turbo: () => context.turbo(),
      allocate: (length) => context.allocate(length),
      remap: () => context.remap(),
      requestDma: this.dreq5.connect(id),
      irq: this.irq10.connect(id),
      flushOutput: () => this.flushOutput(),
    };
  }

  private decoderOf(region: RegionName): RegionDecoder {
    return new RegionDecoder(
      this.built.flatMap(({ definition: { width }, claims, device }) =>
        claims.filter((claim) => regionOf(claim) === region).map((claim) => ({ device, width, claim })),
      ),
    );
  }
}

function peekRegister({ definition, device }: Built, { address, bytes, access }: Register): number | null {
  if (access === "write") return null;
  const first = address & ADDRESS_LINES;
  const whole = device.wholePort?.(first);
  if (whole) return whole.peek(first, bytes);
  let value = 0;
  for (let at = first + bytes - 1; at >= first; at--) {
    const lane = definition.width === 16 ? at & 1 : 0;
    const data = device.peek(at - lane);
    if (data === undefined || data === UNDRIVEN) return null;
    value = value * 0x100 + ((data >> (lane * 8)) & 0xff);
  }
  return value;
}
