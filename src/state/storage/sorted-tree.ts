// A balanced tree that never changes, so that a root is a snapshot and a walk can stop at any point for free.
import type { KeyId } from '../../schema/keys/keys.js';

export interface Entry {
  readonly id: KeyId;
  readonly cell: unknown;
  readonly expiry: number;
}

export interface Tree {
  readonly left: Tree | undefined;
  readonly entry: Entry;
  readonly right: Tree | undefined;
  readonly height: number;
  /** The latest expiry in it, by which a walk passes over all that has expired. */
  readonly lastExpiry: number;
}

export type CompareIds = (a: KeyId, b: KeyId) => number;

const heightOf = (tree: Tree | undefined): number => tree?.height ?? 0;

function node(left: Tree | undefined, entry: Entry, right: Tree | undefined): Tree {
  const lastExpiry = Math.max(entry.expiry, left?.lastExpiry ?? -Infinity, right?.lastExpiry ?? -Infinity);
  return { left, entry, right, height: 1 + Math.max(heightOf(left), heightOf(right)), lastExpiry };
}

function balanced(left: Tree | undefined, entry: Entry, right: Tree | undefined): Tree {
  if (left && left.height > heightOf(right) + 1) {
    const inner = left.right;
    return inner && inner.height > heightOf(left.left)
      ? node(node(left.left, left.entry, inner.left), inner.entry, node(inner.right, entry, right))
      : node(left.left, left.entry, node(inner, entry, right));
  }
  if (right && right.height > heightOf(left) + 1) {
    const inner = right.left;
    return inner && inner.height > heightOf(right.right)
      ? node(node(left, entry, inner.left), inner.entry, node(inner.right, right.entry, right.right))
      : node(node(left, entry, inner), right.entry, right.right);
  }
  return node(left, entry, right);
}

export function treeOf(sorted: readonly Entry[], start = 0, end = sorted.length): Tree | undefined {
  if (start === end) return undefined;
  const middle = (start + end) >> 1;
  return node(treeOf(sorted, start, middle), sorted[middle]!, treeOf(sorted, middle + 1, end));
}

/** The tree with `entry` in the place of `id`, or with that place empty. */
export function withEntry(
  tree: Tree | undefined,
  id: KeyId,
  entry: Entry | undefined,
  compare: CompareIds,
): Tree | undefined {
  if (!tree) return entry && node(undefined, entry, undefined);
  const { left, right } = tree;
  const order = compare(id, tree.entry.id);
  if (order < 0) return balanced(withEntry(left, id, entry, compare), tree.entry, right);
  if (order > 0) return balanced(left, tree.entry, withEntry(right, id, entry, compare));
  if (entry) return node(left, entry, right);
  if (!right) return left;
  let next = right;
  while (next.left) next = next.left;
  return balanced(left, next.entry, withEntry(right, next.entry.id, undefined, compare));
}

/** The entries that expire after `now`, ascending. Not a generator, which a loop that is left early would close. */
export class TreeWalk<Item> implements IterableIterator<Item> {
  private readonly path: Tree[] = [];

  constructor(
    tree: Tree | undefined,
    private readonly now: number,
    private readonly read: (entry: Entry) => Item,
  ) {
    this.descend(tree);
  }

  next(): IteratorResult<Item> {
    for (let tree; (tree = this.path.pop());) {
      this.descend(tree.right);
      if (tree.entry.expiry > this.now) return { done: false, value: this.read(tree.entry) };
    }
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }

  private descend(tree: Tree | undefined): void {
    for (; tree && tree.lastExpiry > this.now; tree = tree.left) this.path.push(tree);
  }
}

// Where JavaScript's own iterators have methods such as toArray(), so does this one.
Object.setPrototypeOf(
  TreeWalk.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object,
);
