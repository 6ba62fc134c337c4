// Files that are compiled together lend each other their imports, and so hide what a user with one of them would see.
import { mkdtempSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { expect } from 'vitest';
import { blocksOf } from './doc-pages.js';
import { shell, write } from './project.js';

export function manualsCompilerOptions() {
  const { file, code } = blocksOf('docs/getting-started.md').find(({ file }) => file === 'tsconfig.json');
  return ts.parseConfigFileTextToJson(file, code).config.compilerOptions;
}

const IN_ANOTHER_PACKAGE = /^\S*node_modules\/(?!tws-tester\/|@types\/luxon\/)/;

/**
 * Compiles each `{ file, options }` as a program of its own, with the project's compiler, and returns the errors.
 * Those inside other packages are left out: old test runners have some with any compiler.
 */
export async function compileEachAlone(project, programs, node) {
  const folder = basename(mkdtempSync(join(project, 'programs-')));
  const configs = programs.map(({ file, options }, index) => {
    // A syntax error in any package ends the check early. This mistake shows that it went on.
    write(project, `${folder}/${index}/canary.ts`, "export const canary: number = '';");
    const config = { compilerOptions: options, files: [`../../${file}`, 'canary.ts'] };
    write(project, `${folder}/${index}/tsconfig.json`, JSON.stringify(config));
    return `${folder}/${index}`;
  });
  const output = await shell(project, `npx tsc --build --verbose ${configs.join(' ')} || true`, node);
  const reports = output.split(/^.*Building project '[^']*?(?=\d+\/tsconfig)/m).slice(1);
  expect(reports, output).toHaveLength(programs.length);
  return reports.flatMap((report) => {
    const { file, options } = programs[parseInt(report, 10)];
    const errors = report.split('\n').filter((line) => /error TS\d+/.test(line));
    const own = errors.filter((line) => !IN_ANOTHER_PACKAGE.test(line) && !line.includes('canary.ts'));
    if (!report.includes('canary.ts(1,')) own.push(`The check ended early: ${errors[0]}`);
    return own.map((error) => `${file} as ${options.module}: ${error}`);
  });
}
