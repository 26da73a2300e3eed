/** The GPU's drawing port: gathers words into packets and runs them, and answers through GPUREAD. */
import type { Stateful } from "../../state.ts";
import { Brush } from "./brush.ts";
import type { Canvas } from "./canvas.ts";
import {
  continuePolyline,
  drawLinePacket,
  drawPolygonPacket,
  drawRectanglePacket,
  lineWords,
  type Packet,
  POLYLINE,
  polygonWords,
  rectangleWords,
} from "./primitives.ts";
import { copy, fill, startTransfer, type Transfer, transferIndex } from "./transfers.ts";

/** The top three bits of a command. */
const Family = { misc: 0, polygon: 1, line: 2, rectangle: 3, copy: 4, upload: 5, download: 6 } as const;
const Command = { fill: 0x02, interrupt: 0x1f, drawMode: 0xe1, maskSettings: 0xe6 } as const;

/** The commands that set one attribute, and the bits that each keeps. */
const ATTRIBUTE_COMMANDS = new Map([
  [0xe2, { attribute: "textureWindow", mask: 0xfffff } as const],
  [0xe3, { attribute: "areaTopLeft", mask: 0xfffff } as const],
  [0xe4, { attribute: "areaBottomRight", mask: 0xfffff } as const],
  [0xe5, { attribute: "offset", mask: 0x3fffff } as const],
]);

const DRAW_MODE_BITS = 0x3fff;
const POLYLINE_END = { mask: 0xf000f000, value: 0x50005000 };

function familyOf(command: number): number {
  return command >>> 29;
}

function packetWords(command: number): number {
  switch (familyOf(command)) {
    case Family.polygon:
      return polygonWords(command);
    case Family.line:
      return lineWords(command);
    case Family.rectangle:
      return rectangleWords(command);
    case Family.copy:
      return 4;
    case Family.upload:
    case Family.download:
      return 3;
    default:
      return command >>> 24 === Command.fill ? 3 : 1;
  }
}

/** By a command's top byte. */
const PACKET_WORDS = Uint8Array.from({ length: 256 }, (_, number) => packetWords(number << 24));

export class Gp0 implements Stateful {
  readonly state = {
    packet: [] as number[],
    /** The next word is a polyline's further vertex, or its terminator. */
    polylineMayEnd: false,
    upload: null as Transfer | null,
    download: null as Transfer | null,
    response: 0,
  };
  private readonly brush: Brush;
  private readonly whole: Packet = new Int32Array(Math.max(...PACKET_WORDS));

  constructor(
    private readonly canvas: Canvas,
    private readonly interrupt: () => void,
    private readonly admitsDrawing: () => boolean,
  ) {
    this.brush = new Brush(canvas);
  }

  get awaitsCommand(): boolean {
    return this.state.packet.length === 0 && this.state.upload === null;
  }

  get awaitsVertices(): boolean {
    const family = this.state.packet.length > 0 ? familyOf(this.state.packet[0]) : Family.misc;
    return family === Family.polygon || family === Family.line;
  }

  /** Drops whatever is half received or half sent. */
  abort(): void {
    Object.assign(this.state, { packet: [], polylineMayEnd: false, upload: null, download: null });
  }

  /** Returns the cycles of drawing that the word set off. */
  write(word: number): number {
    const { state } = this;
    if (state.upload) {
      this.uploadWord(state.upload, word);
      return 0;
    }
    const endsPolyline = state.polylineMayEnd && (word & POLYLINE_END.mask) === POLYLINE_END.value;
    state.polylineMayEnd = false;
    if (endsPolyline) {
      state.packet = [];
      return 0;
    }
    const { packet } = state;
    if (packet.push(word) < PACKET_WORDS[packet[0] >>> 24]) return 0;
    state.packet = [];
    this.whole.set(packet);
    return this.execute(this.whole);
  }

  /** The words of the packet that this one would begin, or 0 if it goes on with something else. */
  packetLength(word: number): number {
    return this.awaitsCommand ? PACKET_WORDS[word >>> 24] : 0;
  }

  /** As `write` for each word of such a packet. */
  writePacket(words: Int32Array, first: number, length: number): number {
    const { whole } = this;
    for (let at = 0; at < length; at++) whole[at] = words[first + at];
    return this.execute(whole);
  }

  peek(): number {
    const { download, response } = this.state;
    if (download === null) return response;
    const { vram } = this.canvas.state;
    const second = download.done + 1 < download.pixels ? vram[transferIndex(download, download.done + 1)] : 0;
    return (vram[transferIndex(download, download.done)] | (second << 16)) >>> 0;
  }

  read(): number {
    const { state } = this;
    state.response = this.peek();
    if (state.download) {
      state.download.done += 2;
      if (state.download.done >= state.download.pixels) state.download = null;
    }
    return state.response;
  }

  private uploadWord(upload: Transfer, word: number): void {
    this.canvas.store(transferIndex(upload, upload.done++), word & 0xffff);
    if (upload.done < upload.pixels) this.canvas.store(transferIndex(upload, upload.done++), word >>> 16);
    if (upload.done === upload.pixels) this.state.upload = null;
  }

  private execute(packet: Packet): number {
    const { state } = this;
    const command = packet[0];
    switch (familyOf(command)) {
      case Family.polygon:
        return this.draw(drawPolygonPacket, packet);
      case Family.line:
        state.polylineMayEnd = (command & POLYLINE) !== 0;
        if (state.polylineMayEnd) state.packet = continuePolyline(packet);
        return this.draw(drawLinePacket, packet);
      case Family.rectangle:
        return this.draw(drawRectanglePacket, packet);
      case Family.copy:
        return this.draw(copy, packet);
      case Family.upload:
        state.upload = startTransfer(packet[1], packet[2]);
        return 0;
      case Family.download:
        state.download = startTransfer(packet[1], packet[2]);
        return 0;
      default:
        if (command >>> 24 === Command.fill) return this.draw(fill, packet);
        this.executeWord(command);
        return 0;
    }
  }

  private draw(command: (brush: Brush, packet: Packet) => number, packet: Packet): number {
    return this.admitsDrawing() ? command(this.brush, packet) : 0;
  }

  /** The other one-word commands do nothing here, where there is no texture cache to clear. */
  private executeWord(command: number): void {
    const number = command >>> 24;
    const attributes = this.canvas.state;
    const setting = ATTRIBUTE_COMMANDS.get(number);
    if (setting) {
      attributes[setting.attribute] = command & setting.mask;
    } else if (number === Command.drawMode) {
      this.canvas.setDrawMode(command & DRAW_MODE_BITS);
    } else if (number === Command.maskSettings) {
      attributes.setMask = (command & 1) !== 0;
      attributes.checkMask = (command & 2) !== 0;
    } else if (number === Command.interrupt) {
      this.interrupt();
    }
  }
}
