/** Where the ADPCM blocks that end a sample are, so that keying a voice on does not have to search sound RAM. */

const BLOCK_HALFWORDS = 8;
const END_FLAG = 0x100;
const WORD_BITS = 32;

function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** A set of block numbers, with one bit of summary for each 32 of them. */
class BlockSet {
  private readonly words: Int32Array;
  private readonly summary: Int32Array;

  constructor(blocks: number) {
    this.words = new Int32Array(blocks / WORD_BITS);
    this.summary = new Int32Array(this.words.length / WORD_BITS);
  }

  set(block: number, isMember: boolean): void {
    const { words, summary } = this;
    const word = block >> 5;
    words[word] = isMember ? words[word] | (1 << block) : words[word] & ~(1 << block);
    summary[word >> 5] = words[word] ? summary[word >> 5] | (1 << word) : summary[word >> 5] & ~(1 << word);
  }

  firstFrom(block: number): number | null {
    const { words, summary } = this;
    const rest = words[block >> 5] & (-1 << block);
    if (rest) return (block & -WORD_BITS) + lowestBit(rest);
    const next = (block >> 5) + 1;
    for (let group = next >> 5, mask = -1 << next; group < summary.length; group++, mask = -1) {
      if (!(summary[group] & mask)) continue;
      const word = group * WORD_BITS + lowestBit(summary[group] & mask);
      return word * WORD_BITS + lowestBit(words[word]);
    }
    return null;
  }
}

export class SampleEnds {
  private readonly blocks: number;
  /** A sample may start half-way through another's block, so there are two ways to cut the RAM into blocks. */
  private readonly sets: BlockSet[];

  constructor(ram: Uint16Array) {
    this.blocks = ram.length / BLOCK_HALFWORDS;
    this.sets = [new BlockSet(this.blocks), new BlockSet(this.blocks)];
    for (let address = 0; address < ram.length; address += BLOCK_HALFWORDS / 2)
      if (ram[address] & END_FLAG) this.written(address, ram[address]);
  }

  written(address: number, halfword: number): void {
    if (address % (BLOCK_HALFWORDS / 2) === 0)
      this.setOf(address).set(address >> 3, (halfword & END_FLAG) !== 0);
  }

  /** The length of the sample at this address, which may wrap round, or Infinity. */
  blocksFrom(address: number): number {
    const [set, first] = [this.setOf(address), address >> 3];
    const last = set.firstFrom(first) ?? set.firstFrom(0);
    return last === null ? Number.POSITIVE_INFINITY : ((last - first + this.blocks) % this.blocks) + 1;
  }

  private setOf(address: number): BlockSet {
    return this.sets[(address >> 2) & 1];
  }
}
