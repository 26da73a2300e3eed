/** What the tests expect of each flash part, written out apart from the machine's table. docs/flash.md has the sources. */
export interface Datasheet {
  name: string;
  commands: "jedec" | "sst28";
  id: [maker: number, device: number] | null;
  kib: number;
  page: number;
  /** In microseconds: the wait for more bytes or sectors, a write, and a chip erase. */
  window: number;
  write: number;
  chipErase: number;
  sector: [bytes: number, eraseMicroseconds: number] | null;
}

const ROWS = `
  AT28C256     ----  32   64  150 10000   20000
  AT29C010A    1FD5  128 128  150 10000   20000
  AT29LV010A   1F35  128 128  150 20000   20000
  AT29C020     1FDA  256 256  150 10000   20000
  AT29BV020    1FBA  256 256  150 20000   20000
  AT29LV020    1FBA  256 256  150 20000   20000
  AT29C040A    1FA4  512 256  150 10000   20000
  AT29LV040A   1FC4  512 256  150 20000   20000
  SST29EE010   BF07  128 128  200 10000   20000
  SST29LE010   BF08  128 128  200 10000   20000
  SST29EE010A  BF22  128 128  200 10000   20000
  SST29LE010A  BF23  128 128  200 10000   20000
  SST29EE020   BF10  256 128  200 10000   20000
  SST29LE020   BF12  256 128  200 10000   20000
  SST29EE020A  BF24  256 128  200 10000   20000
  SST29LE020A  BF25  256 128  200 10000   20000
  W29EE011     DAC1  128 128  200 10000   50000
  W29C011A     DAC1  128 128  200 10000   50000
  W29C020      DA45  256 128  200 10000   50000
  W29C020C     DA45  256 128  200 10000   50000
  W29C040      DA46  512 256  200 10000   50000
  SST28SF040   BF04  512   1    0    35   20000    256    2000
  SST39SF010A  BFB5  128   1    0    14   70000   4096   18000
  SST39SF020A  BFB6  256   1    0    14   70000   4096   18000
  SST39SF040   BFB7  512   1    0    14   70000   4096   18000
  SST39VF040   BFD7  512   1    0    14   70000   4096   18000
  AM29F010     0120  128   1   50    14 1000000  16384 1000000
  AM29F040     01A4  512   1   80     7 8000000  65536 1000000
  AM29F040B    01A4  512   1   50     7 8000000  65536 1000000
  MX29F040     C2A4  512   1   30     7 4000000  65536 1300000
  M29F010B     2020  128   1   50     8 1300000  16384  300000`;

export const DATASHEETS: Datasheet[] = ROWS.trim()
  .split("\n")
  .map((row) => {
    const [name, id, ...figures] = row.trim().split(/ +/);
    const [kib, page, window, write, chipErase, sectorBytes, sectorErase] = figures.map(Number);
    return {
      name,
      commands: name === "SST28SF040" ? "sst28" : "jedec",
      id: id === "----" ? null : [Number.parseInt(id.slice(0, 2), 16), Number.parseInt(id.slice(2), 16)],
      kib,
      page,
      window,
      write,
      chipErase,
      sector: sectorBytes ? [sectorBytes, sectorErase] : null,
    };
  });
