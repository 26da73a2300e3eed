/** Bytes in a buffer that grows. */
export class ByteLog {
  length = 0;
  private bytes = new Uint8Array(4096);

  append(byte: number): void {
    if (this.length === this.bytes.length) {
      const larger = new Uint8Array(this.length * 2);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.length++] = byte;
  }

  /** Returns all that it holds, and forgets it. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }
}
