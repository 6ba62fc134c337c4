import { existsSync } from 'node:fs';
import { listNames, showValue } from '../../support/show-value.js';
import { usageError } from '../command-error.js';

type SourceName = string | undefined;

/** The paths of each source that has any, from arguments such as `clicks=clicks.csv`. A sole source needs no name. */
export function assignPaths(
  args: readonly string[],
  sources: readonly SourceName[],
): Map<SourceName, string[]> {
  if (sources[0] === undefined) return new Map([[undefined, [...args]]]);
  // A name may hold = too.
  const names = (sources as string[]).toSorted((a, b) => b.length - a.length);
  const isSole = names.length === 1;
  const refuse = (problem: string): Error =>
    usageError(
      `${problem} The job's ${isSole ? 'source is' : 'sources are'} ${listNames(sources as string[])}. Give each input as in ${sources[0]}=file.csv.`,
    );
  if (args.length === 0 && !isSole) throw refuse('There is no input.');

  const paths = new Map<SourceName, string[]>(isSole ? [[names[0], []]] : []);
  let hasPipe = false;
  for (const arg of args) {
    const name = names.find((each) => arg.startsWith(`${each}=`));
    if (name === undefined) {
      const unknown = /^([^=/\\]+)=/.exec(arg)?.[1];
      if (unknown !== undefined && !existsSync(arg))
        throw refuse(`There is no source ${showValue(unknown)}.`);
      if (!isSole) throw refuse(`The input ${arg} does not say which source it is for.`);
    }
    const path = name === undefined ? arg : arg.slice(name.length + 1);
    if (path === '') throw refuse(`${arg} names no file.`);
    if (path === '-' && hasPipe) throw usageError('The inputs hold standard input twice. Name it once.');
    hasPipe ||= path === '-';
    const source = name ?? names[0];
    if (!paths.get(source)?.push(path)) paths.set(source, [path]);
  }
  return paths;
}
