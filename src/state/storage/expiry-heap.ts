export interface HeapNode {
  readonly expiry: number;
  /** Kept by the heap, so that any node can be removed without a search. */
  heapIndex: number;
}

/** Finds what is due at a cost that follows the due nodes, not the idle ones. */
export class ExpiryHeap<Node extends HeapNode> {
  private readonly nodes: Node[] = [];

  get nextExpiry(): number {
    return this.nodes[0]?.expiry ?? Infinity;
  }

  add(node: Node): void {
    this.settle(node, this.nodes.length);
  }

  remove(node: Node): void {
    const last = this.nodes.pop()!;
    if (last !== node) this.settle(last, node.heapIndex);
  }

  /** The nodes that expire at `time` or before, in no order. They stay in the heap. */
  dueAt(time: number): Node[] {
    const due: Node[] = [];
    const visit = (index: number): void => {
      const node = this.nodes[index];
      if (!node || node.expiry > time) return;
      due.push(node);
      visit(2 * index + 1);
      visit(2 * index + 2);
    };
    visit(0);
    return due;
  }

  /** Moves the gap at `index` up or down to where `node` belongs, and fills it. */
  private settle(node: Node, index: number): void {
    const { nodes } = this;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (nodes[parent]!.expiry <= node.expiry) break;
      this.place(nodes[parent]!, index);
      index = parent;
    }
    for (let child = 2 * index + 1; child < nodes.length; child = 2 * index + 1) {
      if (child + 1 < nodes.length && nodes[child + 1]!.expiry < nodes[child]!.expiry) child++;
      if (nodes[child]!.expiry >= node.expiry) break;
      this.place(nodes[child]!, index);
      index = child;
    }
    this.place(node, index);
  }

  private place(node: Node, index: number): void {
    this.nodes[index] = node;
    node.heapIndex = index;
  }
}
