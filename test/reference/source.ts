// The source as the compiler sees it, and what each entry point exports.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const textOf = (path: string) => readFileSync(join(ROOT, path), 'utf8');

const config = ts.parseJsonConfigFileContent(JSON.parse(textOf('tsconfig.json')), ts.sys, ROOT);
const paths = config.fileNames.filter((path) => relative(ROOT, path).startsWith('src/'));
// Other packages' declarations would take most of the time, and signatures are printed as they are written.
const program = ts.createProgram(paths, { ...config.options, types: [], noResolve: true });

export const checker = program.getTypeChecker();
export const sourceFiles = paths.map((path) => program.getSourceFile(path)!);

export const pathOf = (node: ts.Node) => relative(ROOT, node.getSourceFile().fileName);

export function placeOf(node: ts.Node) {
  return `${pathOf(node)}:${node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

export const isValue = (symbol: ts.Symbol) => (symbol.flags & ts.SymbolFlags.Value) !== 0;

const resolved = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

export function symbolAt(node: ts.Node) {
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && resolved(symbol);
}

export function nodesIn<Found extends ts.Node>(root: ts.Node, isWanted: (node: ts.Node) => node is Found) {
  const found: Found[] = [];
  (function visit(node: ts.Node) {
    if (isWanted(node)) found.push(node);
    ts.forEachChild(node, visit);
  })(root);
  return found;
}

export function exportsOf(path: string) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, path))!)!;
  return checker.getExportsOfModule(module).map(resolved);
}

/** Those of package.json, each with the file that the build makes it from. */
export const entryPoints = Object.keys(JSON.parse(textOf('package.json')).exports)
  .filter((subpath) => !subpath.endsWith('.json'))
  .map((subpath) => {
    const entry = new RegExp(`[ ']${subpath.slice(2) || 'index'}'?: '(src/[^']+)'`);
    const [, path] = entry.exec(textOf('tsdown.config.js'))!;
    return { name: `tws-tester${subpath.slice(1)}`, symbols: exportsOf(path) };
  });

export function docOf(node: ts.Node): string {
  const texts = ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc);
  return (ts.getTextOfJSDocComment(texts.at(-1)?.comment) ?? '').replace(/(?<!\n)\n(?!\n|- )/g, ' ');
}
