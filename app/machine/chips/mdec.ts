/**
 * The MDEC at 1F801820h, with the requests of DMA 0 and 1. It decodes no picture: it finds where each macroblock
 * ends and puts out that many zeros, so that a program which plays video runs on.
 */
import type { DeviceContext, OnChipDevice } from "../device.ts";
import { getField } from "../register-table.ts";
import type { Stateful } from "../state.ts";
import type { DmaPort } from "./dma-channel.ts";
import { bitIf, isSet } from "./fields.ts";
import { MDEC_COMMAND, MDEC_CONTROL, MDEC_CONTROL_ADDRESS, MDEC_STATUS } from "./mdec-registers.ts";

const Command = { decode: 1, setQuantisation: 2, setScale: 3 } as const;
const QUANTISATION_WORDS = 16;
const SCALE_WORDS = 32;

const PADDING = 0xfe00;
const ZERO_RUN = { low: 10, bits: 6 };
const BLOCK_COEFFICIENTS = 64;
/** Colour comes in as Cr, Cb and four blocks of Y, and goes out as four blocks. */
const COLOUR_BLOCKS = [4, 5, 0, 1, 2, 3];
const COLOUR_OUTPUT_BLOCKS = 4;
/** By depth. The first two are monochrome. */
const BLOCK_WORDS = [8, 16, 48, 32];
const FIRST_COLOUR_DEPTH = 2;

const RESET_STATE = {
  command: 0,
  wordsLeft: 0,
  /** The low half of the status. */
  counter: 0,
  block: 0,
  /** The place in the block of the last coefficient, or null between blocks. */
  coefficient: null as number | null,
  outputWords: 0,
};

/** Undefined for a command that does nothing. */
function parameterWords(command: number): number | undefined {
  const number = getField(MDEC_COMMAND.number, command);
  if (number === Command.decode) return getField(MDEC_COMMAND.words, command);
  if (number === Command.setQuantisation) return QUANTISATION_WORDS << (command & 1);
  return number === Command.setScale ? SCALE_WORDS : undefined;
}

export class Mdec implements OnChipDevice, DmaPort, Stateful {
  readonly state = { ...RESET_STATE, control: 0 };

  constructor(
    private readonly context: DeviceContext,
    private readonly wakeDma: () => void,
  ) {}

  read(address: number): number {
    const word = this.peek(address);
    if ((address & ~3) !== MDEC_CONTROL_ADDRESS) this.dmaRead();
    return word;
  }

  peek(address: number): number {
    if ((address & ~3) === MDEC_CONTROL_ADDRESS) return this.status;
    return this.state.outputWords > 0 ? 0 : this.context.access.floating >>> 0;
  }

  write(address: number, word: number): void {
    if ((address & ~3) === MDEC_CONTROL_ADDRESS) {
      if (isSet(MDEC_CONTROL.reset, word)) Object.assign(this.state, RESET_STATE);
      this.state.control = word;
    } else {
      this.dmaWrite(word);
    }
    this.wakeDma();
  }

  dmaRequest(toDevice: boolean): boolean {
    const { control, wordsLeft, outputWords } = this.state;
    if (toDevice) return isSet(MDEC_CONTROL.inEnable, control) && wordsLeft > 0;
    return isSet(MDEC_CONTROL.outEnable, control) && outputWords > 0;
  }

  dmaRead(): number {
    if (this.state.outputWords > 0) this.state.outputWords--;
    return 0;
  }

  dmaWrite(word: number): void {
    const { state } = this;
    if (state.wordsLeft === 0) {
      this.start(word);
      return;
    }
    state.counter = (--state.wordsLeft - 1) & 0xffff;
    if (getField(MDEC_COMMAND.number, state.command) !== Command.decode) return;
    this.scan(word & 0xffff);
    this.scan(word >>> 16);
  }

  private get format(): number {
    return getField(MDEC_COMMAND.format, this.state.command) << MDEC_STATUS.maskBit.low;
  }

  private get depth(): number {
    return getField(MDEC_STATUS.depth, this.format);
  }

  private get currentBlock(): number {
    const { block, outputWords } = this.state;
    if (outputWords === 0 || this.depth < FIRST_COLOUR_DEPTH) return COLOUR_BLOCKS[block];
    return -Math.ceil(outputWords / BLOCK_WORDS[this.depth]) & (COLOUR_OUTPUT_BLOCKS - 1);
  }

  private get status(): number {
    const { counter, wordsLeft, outputWords } = this.state;
    const status =
      counter |
      (this.currentBlock << MDEC_STATUS.block.low) |
      this.format |
      bitIf(MDEC_STATUS.outRequest, this.dmaRequest(false)) |
      bitIf(MDEC_STATUS.inRequest, this.dmaRequest(true)) |
      bitIf(MDEC_STATUS.busy, wordsLeft > 0 || outputWords > 0) |
      bitIf(MDEC_STATUS.inFull, wordsLeft === 0 && outputWords > 0) |
      bitIf(MDEC_STATUS.outEmpty, outputWords === 0);
    return status >>> 0;
  }

  private start(command: number): void {
    const words = getField(MDEC_COMMAND.words, command);
    const length = parameterWords(command);
    const counter = length === undefined ? words : (length - 1) & 0xffff;
    // Field by field, since DMA can start a command at every cycle.
    const { state } = this;
    state.command = command;
    state.wordsLeft = length ?? 0;
    state.counter = counter;
    state.block = state.outputWords = 0;
    state.coefficient = null;
  }

  private scan(code: number): void {
    const { state, depth } = this;
    if (state.coefficient === null) {
      if (code !== PADDING) state.coefficient = 0;
      return;
    }
    state.coefficient += getField(ZERO_RUN, code) + 1;
    if (state.coefficient < BLOCK_COEFFICIENTS - 1) return;
    state.coefficient = null;
    const colour = depth >= FIRST_COLOUR_DEPTH;
    if (colour) state.block = (state.block + 1) % COLOUR_BLOCKS.length;
    if (state.block === 0) state.outputWords += BLOCK_WORDS[depth] * (colour ? COLOUR_OUTPUT_BLOCKS : 1);
  }
}
