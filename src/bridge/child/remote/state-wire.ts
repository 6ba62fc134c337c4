import type { Stored } from '../../../schema/codecs/codec.js';
import type { AnyType, StructType } from '../../../schema/types/data-type.js';
import { asStruct } from '../../../state/evolution/schema-change.js';
import { hasMap, orderMaps } from '../../../state/variables/ordered-maps.js';
import { fromWire, toWire, type Wire } from '../../wire.js';

/** Spark holds a struct, so a bare value goes into a field called value. */
export class StateWire {
  readonly struct: StructType;
  private readonly hasMap: boolean;

  constructor(private readonly type: AnyType) {
    this.struct = asStruct(type);
    this.hasMap = hasMap(type);
  }

  write(stored: Stored): Wire {
    return toWire(this.struct, this.struct === this.type ? stored : [stored]);
  }

  /** Undefined if Spark has nothing. */
  read(wire: Wire): Stored | undefined {
    if (wire === null) return undefined;
    const fields = fromWire(this.struct, wire) as Stored[];
    const stored = this.struct === this.type ? fields : fields[0]!;
    return this.hasMap ? orderMaps(this.type, stored) : stored;
  }
}
