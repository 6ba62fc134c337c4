import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Assets } from '../../playground/assets.js';
import { pageHtml } from '../../playground/page-html.js';
import { LIMITS, type PlayFlags, type Problem, type Project } from '../../playground/project.js';
import { readFiles } from '../../playground/run/read-files.js';
import { badInput, CommandError, EXIT, reasonOf, usageError } from '../command-error.js';
import { assignPaths } from '../input/assign-paths.js';
import type { Io } from '../io.js';
import { loadJob } from '../load-job.js';
import type { PlayOptions } from '../options.js';
import { follow } from '../play/follow.js';
import { OwnFiles } from '../play/own-files.js';
import { serve } from '../play/server.js';
import { replaceFile } from '../replace-file.js';
import { targetPath } from '../target-path.js';

const USUAL_MOST_BYTES = 2_000_000;

export async function play(
  job: string | undefined,
  args: readonly string[],
  { out, port, ...flags }: PlayOptions,
  io: Io,
): Promise<void> {
  if (out !== undefined && port !== undefined)
    throw usageError('--out writes a file and serves nothing, so it does not go with --port.');
  if (job === undefined && hasAny(flags))
    throw usageError('The lessons bring their own rows. Name a job and its input to use these flags.');
  const own = job === undefined ? undefined : new OwnFiles(job, args, flags, io);
  const target = out === undefined ? undefined : targetPath('--out', out);
  const page = readAsset('page');
  let projects = own ? [await own.read()] : readAsset('lessons');

  for (const { name, isCut } of projects[0]!.inputs)
    if (isCut)
      io.stderr.write(`${name} is cut, since the playground reads at most ${LIMITS.bytes / 1000} kB.\n`);

  if (target !== undefined) {
    if (own?.paths.includes(target))
      throw usageError(`${out} is one of the job's own files. Give another --out.`);
    if (own) await checkHandout(job!, args, projects[0]!);
    return write(out!, target, await pageHtml(page, { projects, isLive: false }), io);
  }

  const server = await serve(port, {
    page: () => pageHtml(page, { projects, isLive: own !== undefined }),
    project: own && (() => projects[0]!),
  });
  const stopFollowing =
    own &&
    follow(own, projects[0]!, (project) => {
      projects = [project];
      server.announce();
      if (project.problem) io.stderr.write(`${problemText(project.problem)}\n`);
    });
  if (projects[0]!.problem) io.stderr.write(`${problemText(projects[0]!.problem)}\n`);
  io.stderr.write(
    own
      ? `${job} runs again on each save. Ctrl-C ends the playground at\n`
      : 'Ctrl-C ends the playground at\n',
  );
  io.stdout.write(`${server.address}\n`);
  await new Promise<void>((resolve) => io.onInterrupt?.(resolve));
  stopFollowing?.();
  server.close();
}

const hasAny = ({ header = true, mode = 'failfast', ...others }: PlayFlags): boolean =>
  !header || mode !== 'failfast' || Object.keys(others).length > 0;

const problemText = ({ place, message }: Problem): string =>
  (place ? `${place.file}:${place.line}: ` : '') + message;

function readAsset<Name extends keyof Assets>(name: Name): Assets[Name] {
  const root = dirname(createRequire(import.meta.url).resolve('tws-tester/package.json'));
  try {
    return JSON.parse(readFileSync(join(root, 'dist/playground', `${name}.json`), 'utf8')) as Assets[Name];
  } catch (error) {
    throw usageError(
      `The page has not been built: ${reasonOf(error)}. In a clone, use "npm run playground".`,
    );
  }
}

/** Nobody can mend a handout by saving a file, so what would keep it from starting is refused now. */
async function checkHandout(
  job: string,
  args: readonly string[],
  { problem, inputs, flags }: Project,
): Promise<void> {
  if (problem) throw new CommandError(EXIT.jobFailed, problemText(problem));
  const { sources } = await loadJob(job);
  if (args.length === 0) return;
  assignPaths(
    args,
    sources.map(({ name }) => name),
  );
  await readFiles(inputs, sources, flags, () => {});
}

function write(name: string, path: string, html: string, io: Io): void {
  try {
    replaceFile(path, html);
  } catch (error) {
    throw badInput(`Cannot write ${name}: ${reasonOf(error)}.`);
  }
  const bytes = Buffer.byteLength(html);
  const reason =
    bytes > USUAL_MOST_BYTES ? ' It is over 2 MB because of the job and the packages that it imports.' : '';
  io.stderr.write(
    `Wrote ${name}, ${(bytes / 1e6).toFixed(1)} MB. It opens from disk, and needs no network.${reason}\n`,
  );
}
