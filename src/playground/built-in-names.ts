/** The modules that the page has itself, so that a job's packages need not bring them. */
export const BUILT_IN_NAMES = ['tws-tester', 'tws-tester/fast-check', 'fast-check', 'luxon'] as const;

export type BuiltInName = (typeof BUILT_IN_NAMES)[number];

export const isBuiltIn = (name: string): name is BuiltInName => BUILT_IN_NAMES.some((each) => each === name);

export const needsNode = (name: string): string =>
  `The import of '${name}' needs Node, and the playground runs the job in a browser. Move it out of the job and the files that it imports, or use "tws-tester run".`;
