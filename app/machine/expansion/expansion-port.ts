import { type BusDevice, type DeviceContext, OPEN_BUS, STEADY } from "../device.ts";
import type { PostPort } from "../probe.ts";
import type { Parts } from "../state.ts";
import type { Cart } from "./cart/cart.ts";
import { DatelBoard } from "./cart/datel.ts";
import { Par3Board } from "./cart/par3.ts";
import { PlainRom } from "./cart/plain-rom.ts";
import { XplorerBoard } from "./cart/xplorer.ts";
import { ATCONS_DATA16, DTL_REGISTERS, DtlPorts } from "./dtl-h2000.ts";
import { describeDuart } from "./duart/describe.ts";
import { Duart } from "./duart/duart.ts";
import { DUART_REGISTERS } from "./duart/registers.ts";
import { Exp2Decoder } from "./exp2.ts";
import { Exp3Post, Exp3Ram } from "./exp3.ts";
import { checkExpansionInput, type ExpansionInput } from "./input.ts";
import { Irq10Line } from "./irq10.ts";
import { NOCASH_REGISTERS, NocashPorts } from "./nocash.ts";
import { POST_REGISTERS, PostLatch } from "./post.ts";
import { REDUX_REGISTERS, ReduxPorts } from "./redux.ts";
import { checkCartFit, type ExpansionSettings, type ReduxPortMode } from "./settings.ts";
import type { ExpansionView } from "./view.ts";

export type { ExpansionInput } from "./input.ts";
export type { ExpansionView } from "./view.ts";

const EMPTY_SOCKET: BusDevice = {
  read: () => OPEN_BUS,
  peek: () => OPEN_BUS,
  write: () => {},
  steadyUntil: () => STEADY,
};

const FLASH_BOARDS = { datel: DatelBoard, par3: Par3Board, xplorer: XplorerBoard };

function buildCart(context: DeviceContext, settings: ExpansionSettings, image: Uint8Array): Cart {
  const refusal = checkCartFit(settings, image.length);
  if (refusal) throw new RangeError(refusal);
  if (settings.cartType === "rom") return new PlainRom(context, image, settings.romWidth);
  return new FLASH_BOARDS[settings.cartType](context, settings, image);
}

/** Everything that is plugged into the expansion port, as the three regions that the system bus sees. */
export class ExpansionPort {
  readonly exp1: BusDevice;
  readonly exp2: BusDevice;
  readonly exp3: BusDevice;
  readonly parts: Parts;
  private readonly cart: Cart | null;
  private readonly dtl: DtlPorts | null;
  private readonly duart: Duart | null;
  private readonly irq10: Irq10Line;
  private readonly nocash: NocashPorts;
  private readonly redux: ReduxPorts;
  private readonly reduxMode: ReduxPortMode;
  private readonly displays: Record<PostPort, PostLatch>;

  /** Throws what `checkCartFit` says if the image does not fit. */
  constructor(
    private readonly context: DeviceContext,
    settings: ExpansionSettings,
    cartImage: Uint8Array | null,
  ) {
    const display = (port: PostPort): PostLatch => new PostLatch(context.probe, port);
    this.displays = {
      post: display("post"),
      led: display("led"),
      post2: display("post2"),
      post3: display("post3"),
    };
    this.cart = cartImage && buildCart(context, settings, cartImage);
    this.irq10 = new Irq10Line(context);
    this.dtl = settings.board === "dtl-h2000" ? new DtlPorts(context, this.irq10, settings.dip) : null;
    const duartIrq = settings.duartIrq ? this.irq10 : null;
    this.duart = settings.duart === "none" ? null : new Duart(context, settings.duart, duartIrq);
    this.nocash = new NocashPorts(context);
    this.redux = new ReduxPorts(context, () => this.flushOutput());
    this.reduxMode = settings.reduxPorts;
    const exp3Ram = this.dtl && new Exp3Ram(context);

    this.exp1 = this.cart ?? EMPTY_SOCKET;
    this.exp2 = this.wireExp2();
    this.exp3 = exp3Ram ?? new Exp3Post(this.displays.post3);
    this.parts = {
      ...this.displays,
      irq10: this.irq10,
      nocash: this.nocash,
      redux: this.redux,
      ...this.cart?.parts,
      ...(this.duart && { duart: this.duart }),
      ...(this.dtl && { dtl: this.dtl }),
      ...(exp3Ram && { exp3Ram }),
    };
  }

  /** The `Turbo` flags that are in force. */
  get turbo(): number {
    return this.nocash.turbo;
  }

  /** The last code written to 1F802041h. */
  get post(): number | null {
    return this.displays.post.state.value;
  }

  /** Throws what `checkExpansionInput` says, having changed nothing, if a value is out of range. */
  apply(input: ExpansionInput): void {
    const refusal = checkExpansionInput(input);
    if (refusal) throw new RangeError(refusal);
    switch (input.kind) {
      case "type":
        if (input.channel === "atcons") this.dtl?.type(input.bytes);
        else this.duart?.type(input.channel, input.bytes);
        break;
      case "cancelTyping":
        if (input.channel === "atcons") this.dtl?.cancelTyping();
        else this.duart?.cancelTyping(input.channel);
        break;
      case "send":
      case "break":
      case "badParity":
      case "badFraming":
      case "multidropAddress":
        this.duart?.send(input);
        break;
      case "duartPin":
      case "duartClock":
        this.duart?.drivePin(input);
        break;
      case "atconsWords":
      case "dip":
      case "secondaryIrq":
        this.dtl?.apply(input);
        break;
      case "cartSwitch":
      case "linkSend":
      case "linkReceive":
      case "linkPins":
      case "linkUnplug":
        this.cart?.apply(input);
        break;
    }
  }

  /**
   * Prints the characters that the DUART holds but has not begun to send, for a run that ends for good.
   * The exit port does this itself. If the machine does run on, they are not printed again.
   */
  flushOutput(): void {
    this.duart?.flush();
  }

  view(): ExpansionView {
    const { post, led, post2, post3 } = this.displays;
    return {
      duart: this.duart && describeDuart(this.duart, this.context.scheduler.now),
      cart: this.cart?.view() ?? null,
      dtl: this.dtl?.view(led.peek()) ?? null,
      nocash: this.nocash.view(),
      redux: { mode: this.reduxMode, ...this.redux.state },
      post: {
        post: post.state.value,
        led: led.state.value,
        post2: post2.state.value,
        post3: post3.state.value,
      },
      irq10: { ...this.irq10.state },
    };
  }

  /** What the cart holds now, as an image for the next machine. A write still in progress is not in it. */
  cartContents(): Uint8Array | null {
    return this.cart?.contents() ?? null;
  }

  private wireExp2(): Exp2Decoder {
    const decoder = new Exp2Decoder();
    decoder.attach(this.displays.post, [POST_REGISTERS.post]);
    decoder.attach(this.displays.post2, [POST_REGISTERS.post2]);
    decoder.attach(this.nocash, NOCASH_REGISTERS);
    if (this.duart) decoder.attach(this.duart, DUART_REGISTERS);
    if (this.reduxMode !== "off") decoder.attachWhole(this.redux, REDUX_REGISTERS);
    if (this.dtl) {
      decoder.attach(this.dtl, DTL_REGISTERS);
      decoder.attach(this.displays.led, [POST_REGISTERS.led]);
      decoder.attachWhole(this.dtl.wordPort, [ATCONS_DATA16]);
    }
    return decoder;
  }
}
