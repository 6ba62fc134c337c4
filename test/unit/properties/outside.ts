// What a job imports, and so is not in the text of its functions.
export const Status = { Shipped: 'shipped', OnHold: 'on-hold' };
export const kinds = { chargeBack: 'CHARGE_BACK' };
export const EVENT_REFUND = 'REFUND';
export const BANNED = new Set(['zq-17']);
export const RETRIED = [503, 429];
export const FEES = { xk7: 2 };
export const RATES = new Map([['qq9', 2]]);
export const TARIFFS = [{ plan: 'jx-plus', cents: 5 }];
export const NEXT = { start: { kx: 'middle' }, middle: { vz: 'end' } };
export const SKU = /^[A-Z]{3}-\d{4}$/;
export const CEILING = 7350;
export const QUOTA = 100;
export const GRACE = 17 * 60_000;
export const isInternal = (path) => path.startsWith('/_zq/');
