import { CORE_RECORDS } from "virtual:core-wasm";
import { NEVER } from "./wasm/layout.ts";
import type * as declared from "./wasm/records.ts";

type Declared = typeof declared;
type RecordName = {
  [Name in keyof Declared]: Declared[Name] extends new () => object ? Name : never;
}[keyof Declared];
type RecordOf<Name extends RecordName> = InstanceType<Declared[Name]>;

/** Where a record lies. Changing it moves the view to another of a table. */
export interface Place {
  at: number;
}

const WORD = 2 ** 32;

/** Each type has closures of its own, so that an engine sees only one kind of access in each. */
function accessors(view: DataView, place: Place, offset: number, type: string): PropertyDescriptor {
  switch (type) {
    case "bool":
      return {
        get: () => view.getUint8(place.at + offset) !== 0,
        set: (value) => view.setUint8(place.at + offset, value ? 1 : 0),
      };
    case "u32":
      return {
        get: () => view.getUint32(place.at + offset, true),
        set: (value) => view.setUint32(place.at + offset, value, true),
      };
    case "i32":
      return {
        get: () => view.getInt32(place.at + offset, true),
        set: (value) => view.setInt32(place.at + offset, value, true),
      };
    case "f64":
      return {
        get: () => view.getFloat64(place.at + offset, true),
        set: (value) => view.setFloat64(place.at + offset, Math.min(value, NEVER), true),
      };
    case "i64":
      return {
        get: () =>
          view.getUint32(place.at + offset, true) + view.getInt32(place.at + offset + 4, true) * WORD,
        set: (value) => {
          view.setUint32(place.at + offset, value, true);
          view.setInt32(place.at + offset + 4, Math.floor(value / WORD), true);
        },
      };
    default:
      throw new Error(`A shared record cannot hold ${type}.`);
  }
}

/** An object whose fields live in the WebAssembly's memory, as the class of that name in records.ts has them. */
export function sharedRecord<Name extends RecordName>(
  view: DataView,
  name: Name,
  place: Place,
): RecordOf<Name> {
  // With a class of its own, it shares no hidden shape with another core's record, which would make both slow.
  const record = new (class {})();
  for (const [field, type, offset] of CORE_RECORDS[name])
    Object.defineProperty(record, field, { enumerable: true, ...accessors(view, place, offset, type) });
  return record as RecordOf<Name>;
}
