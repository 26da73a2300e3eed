import { FormatError } from "../format-error.ts";
import { At, Form, Tag } from "./constants.ts";
import { Cursor } from "./cursor.ts";
import { isAddressIndex, isLocalReference, isStringIndex, type RawValue, type Sizes } from "./forms.ts";
import { Budget, MAX_DEPTH } from "./limits.ts";
import type { DwarfSections } from "./sections.ts";

export interface SourceFile {
  /** From the folder that it was compiled in, where that tells it from the others. */
  path: string;
  /** On the computer that compiled it. */
  fullPath: string;
  /** In hex. Clang records it, and GCC does not. */
  md5: string | null;
}

export interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  names: number[];
  forms: number[];
  /** The values that the abbreviation holds itself. */
  implicit: number[];
}

/** What the units of one file share. */
export class Store {
  readonly budget = new Budget();
  /** By offset in .debug_info. */
  readonly entries = new Map<number, Entry>();
  readonly typesBySignature = new Map<RawValue, Entry>();
  private readonly strings = new Map<number, string>();

  constructor(readonly sections: DwarfSections) {}

  has(section: string): boolean {
    return Object.hasOwn(this.sections.bytes, section);
  }

  cursor(section: string, at = 0): Cursor {
    if (!this.has(section)) throw new FormatError(`${section} is missing`);
    return new Cursor(this.sections.bytes[section], section, at);
  }

  string(section: ".debug_str" | ".debug_line_str", offset: number): string {
    const key = section === ".debug_str" ? offset : -1 - offset;
    let text = this.strings.get(key);
    if (text === undefined) {
      text = this.cursor(section, offset).string();
      this.budget.spend("names", text.length);
      this.strings.set(key, text);
    }
    return text;
  }
}

/** What one run of the compiler gave. */
export class Unit implements Sizes {
  root!: Entry;
  /** By the number that its line table gives each. */
  files: readonly (SourceFile | undefined)[] = [];

  constructor(
    readonly store: Store,
    readonly offset: number,
    readonly version: number,
    readonly addressBytes: number,
    readonly offsetBytes: number,
    /** Its entries, by offset in its section. */
    readonly entries: Map<number, Entry>,
  ) {}

  indexedAddress(index: number): number {
    const base = this.root.number(At.addrBase) ?? 0;
    return this.store.cursor(".debug_addr", base + index * this.addressBytes).unsigned(this.addressBytes);
  }

  indexedOffset(section: string, base: number, index: number): number {
    return this.store.cursor(section, base + index * this.offsetBytes).unsigned(this.offsetBytes);
  }

  text(form: number, value: RawValue): string | undefined {
    if (typeof value !== "number") return typeof value === "string" ? value : undefined;
    if (form === Form.strp) return this.store.string(".debug_str", value);
    if (form === Form.lineStrp) return this.store.string(".debug_line_str", value);
    if (!isStringIndex(form)) return undefined;
    const base = this.root.number(At.strOffsetsBase) ?? 0;
    return this.store.string(".debug_str", this.indexedOffset(".debug_str_offsets", base, value));
  }
}

const NAMESPACES = new Set<number>([Tag.namespace, Tag.structureType, Tag.classType, Tag.unionType]);

/** A debugging information entry. Its readers throw a `FormatError` where an attribute leads nowhere. */
export class Entry {
  readonly children: Entry[] = [];

  constructor(
    readonly unit: Unit,
    readonly parent: Entry | null,
    private readonly abbreviation: Abbreviation,
    private readonly values: readonly RawValue[],
  ) {}

  get tag(): number {
    return this.abbreviation.tag;
  }

  /** The entry that this one completes: a declaration, or the function of which it is an inlined copy. */
  get origin(): Entry | undefined {
    return this.reference(At.abstractOrigin) ?? this.reference(At.specification);
  }

  get name(): string | undefined {
    return this.holderOf(At.name)?.text(At.name);
  }

  /** With the C++ namespaces and classes around it. */
  get qualifiedName(): string | undefined {
    const holder = this.holderOf(At.name);
    let name = holder?.text(At.name);
    for (let outer = holder?.parent; outer && NAMESPACES.has(outer.tag); outer = outer.parent) {
      const prefix = outer.text(At.name);
      if (prefix) name = `${prefix}::${name}`;
    }
    return name;
  }

  has(name: number): boolean {
    return this.abbreviation.names.includes(name);
  }

  form(name: number): number {
    return this.abbreviation.forms[this.abbreviation.names.indexOf(name)];
  }

  raw(name: number): RawValue | undefined {
    const index = this.abbreviation.names.indexOf(name);
    return index < 0 ? undefined : this.values[index];
  }

  number(name: number): number | undefined {
    const value = this.raw(name);
    return typeof value === "number" ? value : undefined;
  }

  block(name: number): Uint8Array | undefined {
    const value = this.raw(name);
    return value instanceof Uint8Array ? value : undefined;
  }

  text(name: number): string | undefined {
    const value = this.raw(name);
    return value === undefined ? undefined : this.unit.text(this.form(name), value);
  }

  /** Undefined if the attribute is a constant instead. */
  address(name: number): number | undefined {
    const value = this.number(name);
    if (value === undefined || this.form(name) === Form.addr) return value;
    return isAddressIndex(this.form(name)) ? this.unit.indexedAddress(value) : undefined;
  }

  reference(name: number): Entry | undefined {
    const value = this.raw(name);
    if (value === undefined) return undefined;
    const { unit } = this;
    const form = this.form(name);
    let target: Entry | undefined;
    if (isLocalReference(form)) target = unit.entries.get(unit.offset + Number(value));
    else if (form === Form.refAddr) target = unit.store.entries.get(Number(value));
    else if (form === Form.refSig8) target = unit.store.typesBySignature.get(value);
    else return undefined;
    if (!target) throw new FormatError("an entry refers to one that is not there");
    return target;
  }

  file(name: number): SourceFile | undefined {
    return this.unit.files[this.number(name) ?? -1];
  }

  /** This entry if it has the attribute, or else the nearest origin that does. */
  holderOf(name: number): Entry | undefined {
    let entry: Entry | undefined = this;
    for (let depth = 0; entry && !entry.has(name); depth++) {
      if (depth > MAX_DEPTH) throw new FormatError("an entry is its own origin");
      entry = entry.origin;
    }
    return entry;
  }
}
