import { type FlashAction, isUnlockCycle, SST28_RESET } from "./flash-commands.ts";
import { SectorControl } from "./flash-sectors.ts";

/** Six reads, and a seventh that says which way. Only A12-A0 count. */
const PROTECTION_READS = [0x1823, 0x1820, 0x1822, 0x0418, 0x041b, 0x0419];
const UNPROTECT = 0x041a;
const PROTECT = 0x040a;
const DECODED = 0x1fff;

/** The word that an idle chip watches for the first of those reads, and how often it recurs. */
export const WATCHED_WORD = PROTECTION_READS[0] & ~3;
export const WATCHED_PERIOD = DECODED + 1;

/** The SST28SF040: commands of one or two bytes at any address, and protection that seven reads switch. */
export class Sst28Control extends SectorControl {
  override get readsCells(): boolean {
    return super.readsCells && this.state.protectionReads === 0;
  }

  override afterRead(at: number): void {
    super.afterRead(at);
    const { state } = this;
    const address = at & DECODED;
    const isLast = state.protectionReads === PROTECTION_READS.length;
    if (isLast && (address === PROTECT || address === UNPROTECT)) state.writeProtected = address === PROTECT;
    if (address === PROTECTION_READS[state.protectionReads]) state.protectionReads++;
    else state.protectionReads = address === PROTECTION_READS[0] ? 1 : 0;
  }

  override write(at: number, byte: number): void {
    const { state } = this;
    state.protectionReads = 0;
    // A flasher for many parts sends JEDEC's unlock cycles before 90h, and this part's ID comes all the same.
    const awaitsCommand = (state.mode === "read" || state.mode === "id") && state.command.length === 0;
    if (!awaitsCommand || !isUnlockCycle(at, byte)) super.write(at, byte);
  }

  protected override get canAbort(): boolean {
    return true;
  }

  protected override carryOut(action: FlashAction, at: number): void {
    const erases = action === "eraseSector" || action === "eraseChip";
    if (erases && this.state.writeProtected) this.refuse("An erase");
    else super.carryOut(action, at);
  }

  protected override beginProgram(at: number, byte: number): void {
    if (byte === SST28_RESET) this.finish();
    else if (this.state.writeProtected) this.refuse("A byte to program");
    else super.beginProgram(at, byte);
  }

  private refuse(what: string): void {
    this.problems.stillProtected(what, [...PROTECTION_READS, UNPROTECT]);
    this.finish();
  }
}
