import { microsecondsToCycles } from "../../clock.ts";
import type { Scheduler, Task } from "../../scheduler.ts";
import type { Stateful } from "../../state.ts";
import { dequeue, emptyQueue, enqueue, front, queueLength, record } from "../queue.ts";
import type { LinkByte, LinkView } from "../view.ts";
import type { LinkInput, LinkTransfer } from "./inputs.ts";

export type Transfer = LinkTransfer | "send";

/** About two accesses to an ISA port. */
export const PC_DELAY = microsecondsToCycles(2);
const TRAFFIC_LENGTH = 1024;
/** A byte of traffic is one number, which is cheap to snapshot: its cycle, this flag, and the byte. */
const FROM_PC = 0x100;
const CYCLE_UNIT = 0x200;

/** A cart's DB25 connector, and the PC that may be on it with a list of transfers to carry out. */
export abstract class PcLink implements Stateful {
  readonly state = {
    peer: "none" as LinkView["peer"],
    dataIn: 0,
    handshakeIn: 0 as 0 | 1,
    dataOut: 0,
    jobs: [] as { transfer: Transfer; left: number }[],
    outgoing: emptyQueue(),
    /** How far the first job's handshake has gone, and the bits that it has gathered. */
    step: 0,
    gathered: 0,
    /** The cart's outputs when the PC last took them, and whether the cart has set them since it answered. */
    lastSeen: 0,
    answered: false,
    sent: 0,
    received: 0,
    traffic: [] as number[],
  };
  /** The PC's next change to its pins. */
  protected readonly pc: Task;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly protocol: LinkView["protocol"],
    private readonly unpluggedData: number,
  ) {
    this.state.dataIn = unpluggedData;
    this.pc = scheduler.task("link.pc", () => this.drive());
  }

  /** The cart sets its outputs. */
  abstract output(value: number): void;
  /** Books `drive` if the PC has something to do. */
  protected abstract watch(): void;
  protected abstract drive(): void;

  apply(input: LinkInput): void {
    switch (input.kind) {
      case "linkSend":
        enqueue(this.state.outgoing, input.bytes);
        this.addJob("send", input.bytes.length);
        break;
      case "linkReceive":
        this.addJob(input.transfer ?? "normal", input.count);
        break;
      case "linkPins":
        this.connect("pins", input.data, input.handshake);
        break;
      case "linkUnplug":
        this.connect("none", this.unpluggedData, 0);
        break;
    }
  }

  view(): LinkView {
    const { peer, dataIn, handshakeIn, dataOut, outgoing, jobs, sent, received, traffic } = this.state;
    return {
      protocol: this.protocol,
      peer,
      dataIn,
      handshakeIn,
      dataOut,
      waitingToSend: queueLength(outgoing),
      waitingToReceive: jobs.reduce((sum, job) => (job.transfer === "send" ? sum : sum + job.left), 0),
      sent,
      received,
      traffic: traffic.map(unpack),
    };
  }

  /** The byte that the first job puts on the data pins. */
  protected get nextByte(): number {
    return this.state.jobs[0].transfer === "send" ? (front(this.state.outgoing) ?? 0) : 0;
  }

  protected log(from: LinkByte["from"], byte: number): void {
    this.state[from === "pc" ? "sent" : "received"]++;
    record(
      this.state.traffic,
      this.scheduler.now * CYCLE_UNIT + (from === "pc" ? FROM_PC : 0) + byte,
      TRAFFIC_LENGTH,
    );
  }

  /** Counts one byte off the first job. True if the job has more. */
  protected finishByte(): boolean {
    const { jobs, outgoing } = this.state;
    if (jobs[0].transfer === "send") dequeue(outgoing);
    if (--jobs[0].left > 0) return true;
    jobs.shift();
    return false;
  }

  private addJob(transfer: Transfer, length: number): void {
    const { state } = this;
    if (state.peer !== "bytes") state.handshakeIn = 0;
    state.peer = "bytes";
    if (length > 0) state.jobs.push({ transfer, left: length });
    this.watch();
  }

  private connect(peer: LinkView["peer"], dataIn: number, handshakeIn: 0 | 1): void {
    Object.assign(this.state, {
      peer,
      dataIn,
      handshakeIn,
      jobs: [],
      outgoing: emptyQueue(),
      step: 0,
      gathered: 0,
    });
    this.pc.cancel();
  }
}

function unpack(entry: number): LinkByte {
  const low = entry % CYCLE_UNIT;
  return { cycle: (entry - low) / CYCLE_UNIT, from: low & FROM_PC ? "pc" : "console", byte: low & 0xff };
}
