/**
 * The DMA controller at 1F801080h-1F8010FFh: seven channels that take the CPU's bus in turn, and IRQ3.
 * Each task moves one short run, so that no transfer, however long, keeps the host from anything else.
 */
import {
  type AccessSize,
  type DeviceContext,
  type DmaBus,
  Irq,
  type OnChipDevice,
  STEADY,
} from "../device.ts";
import { hex } from "../format.ts";
import { fieldMask, getField, writableMask } from "../register-table.ts";
import type { Task } from "../scheduler.ts";
import type { Parts, Stateful } from "../state.ts";
import { type ChannelWiring, DmaChannel, type DmaPort, type RunOutcome } from "./dma-channel.ts";
import {
  CHANNEL_NAMES,
  CHANNEL_STRIDE,
  ChannelOffset,
  DICR,
  DICR_ADDRESS,
  DMA_BASE,
  DPCR_ADDRESS,
  DPCR_CHANNELS,
  TransferMode,
} from "./dma-registers.ts";
import { bitIf, isSet } from "./fields.ts";

export interface DmaDevices {
  readonly mdec: DmaPort;
  readonly gpu: DmaPort;
  readonly cdrom: DmaPort;
  readonly spu: DmaPort;
}

const RESET_DPCR = 0x07654321;
const WRITABLE_DICR = writableMask(Object.values(DICR));
const OFFSET_MASK = CHANNEL_STRIDE - 4;
/** Every channel's fields in DPCR lie as the first one's do. */
const { priority: PRIORITY, enable: ENABLE } = DPCR_CHANNELS[0];
const DPCR_CHANNEL_BITS = DPCR_CHANNELS[1].priority.low;
/** What 1F8010F8h and 1F8010FCh usually read. Their purpose is unknown. */
const UNKNOWN_WORDS = [0x7ffac68b, 0x00fffff7];

/** The expansion port's channel, whose request and acknowledge are pins 3 and 36. */
const PORT_CHANNEL = 5;

function wire(bus: DmaBus, devices: DmaDevices, portRequest: () => boolean): ChannelWiring[] {
  const onChip = (port: DmaPort | null): ChannelWiring => ({ port, busDevice: null });
  const expansion: DmaPort = {
    dmaRequest: portRequest,
    dmaRead: () => bus.readPort(),
    dmaWrite: (word) => bus.writePort(word),
  };
  return [
    onChip(devices.mdec),
    onChip(devices.mdec),
    onChip(devices.gpu),
    { port: devices.cdrom, busDevice: "cdrom" },
    { port: devices.spu, busDevice: "spu" },
    { port: expansion, busDevice: "exp1" },
    onChip(null),
  ];
}

/** The burst that has the bus. A "pause" is one that a higher priority, or a debugger, has cut short. */
interface Burst {
  channel: number;
  outcome: RunOutcome | "pause";
  words: number;
}

export class Dma implements OnChipDevice, Stateful {
  readonly state = {
    dpcr: RESET_DPCR,
    dicr: 0,
    running: null as Burst | null,
    portRequest: false,
  };
  readonly parts: Parts;
  private readonly channels: DmaChannel[];
  /** Those that were busy when a CHCR was last written. */
  private started: DmaChannel[] = [];
  private readonly task: Task;

  constructor(
    private readonly context: DeviceContext,
    private readonly bus: DmaBus,
    devices: DmaDevices,
  ) {
    const wirings = wire(bus, devices, () => this.state.portRequest);
    this.channels = wirings.map((wiring, n) => new DmaChannel(n, bus, wiring));
    this.parts = {
      dma: this,
      ...Object.fromEntries(this.channels.map((channel, n) => [`dma${n}`, channel])),
    };
    this.task = context.scheduler.task("dma", () => this.arbitrate());
  }

  /** To be called when a device may have raised its request. */
  wake(): void {
    if (!this.task.pending && this.nextChannel()) this.task.at(this.bus.answerAt());
  }

  /** Drives DREQ5. */
  requestForPort(asserted: boolean): void {
    if (asserted === this.state.portRequest) return;
    this.state.portRequest = asserted;
    this.context.probe.level("dreq5", asserted ? 1 : 0);
    this.wake();
  }

  steadyUntil(): number {
    return STEADY;
  }

  read(address: number): number {
    return this.peek(address);
  }

  peek(address: number): number {
    const channel = this.channelAt(address);
    const offset = address & OFFSET_MASK;
    if (channel) {
      const { madr, bcr, chcr } = channel.state;
      return offset === ChannelOffset.madr ? madr : offset === ChannelOffset.bcr ? bcr : chcr;
    }
    if ((address & ~3) === DPCR_ADDRESS) return this.state.dpcr;
    if ((address & ~3) === DICR_ADDRESS)
      return (this.state.dicr | bitIf(DICR.request, this.interrupting)) >>> 0;
    return UNKNOWN_WORDS[(address >> 2) & 1];
  }

  write(address: number, word: number, size: AccessSize): void {
    const channel = this.channelAt(address);
    const offset = address & OFFSET_MASK;
    if (channel) {
      if (offset === ChannelOffset.madr) channel.writeAddress(word);
      else if (offset === ChannelOffset.bcr)
        channel.state.bcr = mergeLanes(channel.state.bcr, address, word, size);
      else this.writeControl(channel, word);
    } else if ((address & ~3) === DPCR_ADDRESS) {
      this.state.dpcr = word >>> 0;
    } else if ((address & ~3) === DICR_ADDRESS) {
      this.setDicr((word & WRITABLE_DICR) | (this.state.dicr & ~word & fieldMask(DICR.flags)));
    }
    this.wake();
  }

  restored(): void {
    this.findStarted();
  }

  private writeControl(channel: DmaChannel, word: number): void {
    channel.writeControl(word);
    this.findStarted();
  }

  private findStarted(): void {
    this.started = this.channels.filter(({ busy }) => busy);
  }

  private channelAt(address: number): DmaChannel | undefined {
    return this.channels.at(Math.floor((address - DMA_BASE) / CHANNEL_STRIDE));
  }

  private get interrupting(): boolean {
    const { dicr } = this.state;
    return isSet(DICR.busError, dicr) || (isSet(DICR.masterEnable, dicr) && getField(DICR.flags, dicr) !== 0);
  }

  private setDicr(dicr: number): void {
    this.state.dicr = dicr;
    this.context.interrupts.set(Irq.dma, this.interrupting);
  }

  /** The lowest priority value wins, and then the highest channel. */
  private nextChannel(): DmaChannel | null {
    let best: DmaChannel | null = null;
    let bestPriority = Number.POSITIVE_INFINITY;
    for (const channel of this.started) {
      const settings = this.state.dpcr >>> (channel.number * DPCR_CHANNEL_BITS);
      const priority = getField(PRIORITY, settings);
      if (priority <= bestPriority && isSet(ENABLE, settings) && channel.ready) {
        best = channel;
        bestPriority = priority;
      }
    }
    return best;
  }

  private arbitrate(): void {
    const { state, bus, task } = this;
    const { running } = state;
    if (running && running.outcome !== "more") {
      this.endBurst(running);
      return;
    }
    const channel = this.nextChannel();
    if (running && channel?.number !== running.channel) {
      running.outcome = "pause";
      task.at(bus.end());
    } else if (channel && (running || this.beginBurst(channel))) {
      const { outcome, words } = channel.run();
      state.running = { channel: channel.number, outcome, words: words + (running?.words ?? 0) };
      task.at(outcome === "more" ? bus.hold(channel.wiring.busDevice !== null) : bus.end());
    }
  }

  /** False if the CPU still has its bus. */
  private beginBurst({ number }: DmaChannel): boolean {
    const start = this.bus.begin();
    const hasBus = start === this.context.scheduler.now;
    if (!hasBus) this.task.at(start);
    else if (number === PORT_CHANNEL) this.context.probe.level("dack5", 1);
    return hasBus;
  }

  private endBurst({ channel: number, outcome, words }: Burst): void {
    const channel = this.channels[number];
    this.state.running = null;
    if (number === PORT_CHANNEL) this.context.probe.level("dack5", 0);
    const lag = channel.wiring.port?.dmaEnded?.(words) ?? 0;
    if (outcome === "bus-error") this.raiseBusError(channel);
    const isOver = outcome === "done" || outcome === "bus-error";
    if (isOver) channel.finish();
    if (isOver || (outcome === "block" && (getField(DICR.everyBlock, this.state.dicr) >> number) & 1))
      this.raiseFlag(channel);
    if (!this.nextChannel()) return;
    // Only a block that has moved something waits for the request again.
    const wait = outcome === "block" && words > 0 ? lag : 0;
    this.task.at(this.bus.againAt(outcome === "chop" ? channel.cpuWindow : 0) + wait);
  }

  private raiseFlag({ number }: DmaChannel): void {
    const { dicr } = this.state;
    const enabled = isSet(DICR.masterEnable, dicr) && (getField(DICR.enables, dicr) >> number) & 1;
    if (enabled) this.setDicr(dicr | (1 << (DICR.flags.low + number)));
  }

  private raiseBusError({ number, mode, state: { address } }: DmaChannel): void {
    this.setDicr(this.state.dicr | fieldMask(DICR.busError));
    // Pointing outside RAM is a known way to end a list.
    if (mode === TransferMode.linkedList) return;
    this.context.probe.problem({
      code: "dma-outside-ram",
      subject: `channel ${number}`,
      explain: () =>
        `DMA ${number} (${CHANNEL_NAMES[number]}) reached ${hex(address, 6)}h, which is outside RAM, and stopped ` +
        `with DICR's bus-error flag set. Check D${number}_MADR and D${number}_BCR: DMA reaches only main RAM.`,
    });
  }
}

/** BCR is the one register here that heeds the byte enables. */
function mergeLanes(old: number, address: number, word: number, size: AccessSize): number {
  const lanes = fieldMask({ low: (address & 3) * 8, bits: size * 8 });
  return ((old & ~lanes) | (word & lanes)) >>> 0;
}
