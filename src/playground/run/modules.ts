import { transform } from 'sucrase';
import { listNames } from '../../support/show-value.js';
import { BUILT_IN_NAMES, isBuiltIn, needsNode } from '../built-in-names.js';
import type { Problem, Project } from '../project.js';
import { BUILT_INS } from './built-ins.js';
import { Stop } from './stop.js';

type Exports = Record<string, unknown>;
type Factory = (
  require: (name: string) => unknown,
  module: object,
  exports: Exports,
  console: object,
) => void;

const FRAME = /playground-file-(\d+):(\d+)/;
const NODE_MODULE =
  /^(node:|tws-tester\/sql$|(fs|path|os|crypto|util|child_process|https?|net|stream|url)(\/|$))/;

/** The code stays on the lines that it had, so that a stack names the user's own. */
const evaluate = (code: string, label: string): Factory =>
  (0, eval)(`(function (require, module, exports, console) {${code}\n})\n//# sourceURL=${label}`) as Factory;

let lastPackages: { text: string; loaders: Record<string, () => unknown> } | undefined;

/** Runs a project's files as CommonJS. Each run has its own, so no module's variables outlive it. */
export class Modules {
  private readonly loaded = new Map<string, { exports: Exports }>();

  constructor(
    private readonly project: Project,
    private readonly edits: Readonly<Record<string, string>>,
    private readonly console: object,
  ) {}

  load(file: string): Exports {
    let module = this.loaded.get(file);
    if (module) return module.exports;
    this.loaded.set(file, (module = { exports: {} }));
    this.compile(file)((name) => this.import(name, file), module, module.exports, this.console);
    return module.exports;
  }

  /** The innermost of the user's lines in an error's stack. */
  placeIn(stack: string): Problem['place'] {
    const [, index, at] = FRAME.exec(stack) ?? [];
    const file = Object.keys(this.project.files)[Number(index)];
    if (file === undefined) return undefined;
    return { file, line: this.compiled(file)?.sourceLines[Number(at) - 1] ?? Number(at) };
  }

  /** The last line that matches, in the first file that has one. */
  placeOf(pattern: RegExp, files: Iterable<string> = this.loaded.keys()): Problem['place'] {
    for (const file of files) {
      const lines = this.textOf(file).split('\n');
      const line = lines.findLastIndex((text) => pattern.test(text)) + 1;
      if (line > 0) return { file, line };
    }
    return undefined;
  }

  private textOf(file: string): string {
    return this.edits[file] ?? this.project.files[file]!.text;
  }

  private compiled(file: string) {
    return file in this.edits ? undefined : this.project.files[file]!.compiled;
  }

  private compile(file: string): Factory {
    try {
      const code = this.compiled(file)?.code ?? stripTypes(file, this.textOf(file));
      return evaluate(code, `playground-file-${Object.keys(this.project.files).indexOf(file)}`);
    } catch (error) {
      const { message, loc } = error as Error & { loc?: { line: number } };
      // What only the browser finds, such as a name that is declared twice, comes without a line.
      const name = /'([\w$]+)'/.exec(message)?.[1]?.replaceAll('$', '\\$');
      const place = loc
        ? { file, line: loc.line }
        : this.placeOf(new RegExp(`\\b(const|let|class|function)\\b[^=]*\\b${name}\\b`), [file]);
      throw new Stop({
        title: 'The code has a syntax error',
        message: message.replace(/ \(\d+:\d+\)$/, ''),
        place,
      });
    }
  }

  private import(name: string, from: string): unknown {
    if (isBuiltIn(name)) return BUILT_INS[name];
    const { files } = this.project;
    const { imports } = files[from]!;
    // An import that was typed on the page is not among the file's own.
    const beside = decodeURI(new URL(name, `file:///${from}`).pathname.slice(1)).replace(/\.js$/, '');
    const target = Object.hasOwn(imports, name)
      ? imports[name]
      : [beside, `${beside}.ts`, `${beside}.js`].find(
          (file) => name[0] === '.' && Object.hasOwn(files, file),
        );
    if (target !== undefined) return Object.hasOwn(files, target) ? this.load(target) : this.package(target);
    throw new Error(
      NODE_MODULE.test(name)
        ? needsNode(name)
        : `The page has no module '${name}'. It has the files in its tabs, and ${listNames(BUILT_IN_NAMES)}.`,
    );
  }

  /** Packages are slow to load and cannot be edited, so runs share them. */
  private package(id: string): unknown {
    const text = this.project.packages!;
    if (lastPackages?.text !== text) {
      const module = { exports: {} };
      const builtIn = (name: string): object => {
        if (isBuiltIn(name)) return BUILT_INS[name];
        throw new Error(needsNode(name));
      };
      evaluate(text, 'packages')(builtIn, module, module.exports, console);
      lastPackages = { text, loaders: module.exports };
    }
    return lastPackages.loaders[id]!();
  }
}

function stripTypes(file: string, text: string): string {
  if (file.endsWith('.json')) return `module.exports = ${text}`;
  return transform(text, { transforms: ['typescript', 'imports'], disableESTransforms: true }).code;
}
