import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

// Parsing the libraries takes longer than checking a test's file.
const parsed = new Map<string, ts.SourceFile>();

/** Type-checks files under the project's settings. `sources` maps paths to text that need not be on disk. */
export function compile(sources: Record<string, string>) {
  const { config } = ts.readConfigFile(`${ROOT}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources[path] ?? ts.sys.readFile(path);
  const parse = host.getSourceFile;
  host.getSourceFile = (path, ...rest) => {
    if (path in sources) return parse(path, ...rest);
    if (!parsed.has(path)) parsed.set(path, parse(path, ...rest));
    return parsed.get(path);
  };
  const program = ts.createProgram(Object.keys(sources), options, host);
  const diagnostics = Object.keys(sources).flatMap((path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  });
  return { errors: ts.formatDiagnostics(diagnostics, host), instantiations: program.getInstantiationCount() };
}
