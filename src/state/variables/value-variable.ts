import type { KeyId } from '../../schema/keys/keys.js';
import { isLive, valueOf } from '../storage/table.js';
import { Variable, type Held } from './variable.js';

export class ValueVariable extends Variable<Held> {
  exists(key: KeyId): boolean {
    return isLive(this.table.cells.get(key), this.store.processingTime);
  }

  get(key: KeyId): unknown {
    const cell = this.table.cells.get(key);
    return isLive(cell, this.store.processingTime) ? this.decode('get', key, valueOf(cell)) : undefined;
  }

  peek(key: KeyId): unknown {
    return this.get(key);
  }

  update(key: KeyId, value: unknown, method = 'update'): void {
    const cell = this.withTtl(key, undefined, this.encode(method, key, value));
    this.store.log.write(this.table, 'update', key, undefined, cell);
  }
}
