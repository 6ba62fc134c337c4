/** An empty array to share. `appended` never changes it. */
export const NONE: never[] = [];

/** `items` with one more. A first push would reserve room for 17, and most calls add only one. */
export function appended<Item>(items: Item[], item: Item): Item[] {
  if (items.length === 0) return [item];
  items.push(item);
  return items;
}
