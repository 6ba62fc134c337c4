type Row = Record<string, unknown>;

/** How the playground checks a lesson's task after each run. It gives true, or says what is still missing. */
export type Task = (run: { rows: Row[]; output: Row[] }) => true | string | Promise<true | string>;
