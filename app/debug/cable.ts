import type { MachineInput } from "../machine/input.ts";
import type { Machine } from "../machine/machine.ts";
import type { TtyChannel } from "../machine/probe.ts";

/**
 * A device is topped up to this many bytes, since each snapshot holds what waits in it. The rest stays outside the
 * machine, where the sender can be told to wait.
 */
const DEVICE_BYTES = 0x8000;

interface Parcel {
  bytes: Uint8Array;
  taken(): void;
}

/** Raw bytes both ways between a channel and something outside. It outlasts a reset. */
export class Cable {
  private parcels: Parcel[] = [];
  private printed: number[] = [];

  constructor(
    readonly channel: TtyChannel,
    private readonly send: (bytes: Uint8Array) => void,
  ) {}

  /** Settles once the machine has had all of them, or they have been dropped. */
  write(bytes: Uint8Array): Promise<void> {
    return new Promise((taken) => this.parcels.push({ bytes, taken }));
  }

  /** The input to give the machine now, if any. */
  next(machine: Machine): MachineInput | null {
    const { channel, parcels } = this;
    if (parcels.length === 0) return null;
    if (!machine.channels.some(({ name, takesInput }) => name === channel && takesInput)) {
      this.drop();
      return null;
    }
    const room = DEVICE_BYTES - machine.waiting(channel);
    if (room < DEVICE_BYTES / 2) return null;
    const bytes: number[] = [];
    let finished = 0;
    for (const parcel of parcels) {
      const part = parcel.bytes.subarray(0, room - bytes.length);
      for (const byte of part) bytes.push(byte);
      parcel.bytes = parcel.bytes.subarray(part.length);
      if (parcel.bytes.length > 0) break;
      parcel.taken();
      finished++;
    }
    parcels.splice(0, finished);
    return { kind: "type", channel, bytes, obeysRts: true };
  }

  /** Forgets what the machine has not had yet. */
  drop(): void {
    for (const { taken } of this.parcels) taken();
    this.parcels = [];
  }

  hear(byte: number): void {
    this.printed.push(byte);
  }

  /** Sends what the channel has printed since the last call. */
  flush(): void {
    if (this.printed.length === 0) return;
    const bytes = Uint8Array.from(this.printed);
    this.printed = [];
    this.send(bytes);
  }
}
