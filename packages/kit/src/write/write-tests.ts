import { basename } from 'node:path';
import { behindAliases, exportsOf, type Compiler } from './compiler.ts';
import { equivalence, find, idempotence, roundTrips, type Law } from './laws.ts';
import type { Extension } from './names.ts';
import { installedMajor, openCompiler, packageOf } from './project.ts';
import { readModule, type Callable } from './read-module.ts';
import { TypeReader } from './read-types.ts';
import { reachable, type Importable } from './shape.ts';
import { composeTestFile, type TestSyntax, type WrittenTest } from './test-file.ts';
import { WriteError } from './write-error.ts';

/** The syntax for this version is written where the project has no fast-check yet. */
const USUAL_FAST_CHECK = 4;

/** Paths are absolute, with links resolved. */
export interface WriteRequest {
  readonly source: string;
  readonly output: string;
  /** `isInstalled` says whether the output can import a package. */
  readonly testSyntax: (isInstalled: (name: string) => boolean) => TestSyntax;
  /** Classes of error that every function may throw. */
  readonly except: readonly string[];
  readonly idempotent: readonly string[];
  readonly equivalent: readonly { readonly name: string; readonly file: string; readonly other: string }[];
}

export interface Written {
  readonly text: string;
  readonly tests: readonly WrittenTest[];
  /** What the user should know of what was left out. */
  readonly remarks: readonly string[];
}

function extensionFor({ options, enums }: Compiler, output: string): Extension {
  if (options.allowImportingTsExtensions === true || options.rewriteRelativeImportExtensions === true)
    return 'ts';
  const followsNode =
    Number(options.module) >= enums.ModuleKind.Node16 && Number(options.module) <= enums.ModuleKind.NodeNext;
  const isModule = output.endsWith('.mts') || (!output.endsWith('.cts') && packageOf(output).isModule);
  return followsNode && isModule ? 'js' : 'none';
}

/** An error class that is global, or that the module exports, or that it imports from this package. */
function errorClass(
  compiler: Compiler,
  reader: TypeReader,
  source: string,
  name: string,
): Importable | string | undefined {
  const { Value } = compiler.enums.SymbolFlags;
  if ((exportsOf(compiler, source).get(name)?.flags ?? 0) & Value) return { file: source, name };
  const visible = compiler.valueNamed(name, source);
  const global: unknown = Reflect.get(globalThis, name);
  const isGlobal = global === Error || (typeof global === 'function' && global.prototype instanceof Error);
  return reader.importable(visible && behindAliases(compiler, visible)) ?? (isGlobal ? name : undefined);
}

/** As `writeTests`, with a compiler that has the request's files open. */
export function composeTests(compiler: Compiler, request: WriteRequest): Written {
  const { source, output } = request;
  const { checker } = compiler;
  const reader = new TypeReader(compiler, packageOf(source).folder);
  const all = readModule(compiler, reader, source);
  const callables = all.filter(({ obstacle }) => obstacle === undefined);
  const laws: Law[] = [
    ...callables.map((subject): Law => ({ kind: 'does not throw', subject })),
    ...roundTrips(checker, callables),
    ...request.idempotent.map((name) => idempotence(checker, find(all, name, basename(source)))),
    ...request.equivalent.map(({ name, file, other }) =>
      equivalence(
        checker,
        find(all, name, basename(source)),
        find(readModule(compiler, reader, file), other, basename(file)),
      ),
    ),
  ];
  if (laws.length === 0) {
    throw new WriteError(
      `${basename(source)} exports no function that takes arguments.`,
      'Name a module that does. Classes are not read.',
    );
  }
  const classOf = (name: string): Importable | string | undefined =>
    errorClass(compiler, reader, source, name);
  const stranger = request.except.find((name) => classOf(name) === undefined);
  if (stranger !== undefined) {
    throw new WriteError(
      `${stranger} is not an error class that the tests can import.`,
      `Name a global one, or export it from ${basename(source)}.`,
    );
  }
  const errorsOf = ({ throws }: Callable): (Importable | string)[] =>
    [...new Set([...throws, ...request.except])].flatMap((name) => classOf(name) ?? []);
  const { text, tests } = composeTestFile({
    laws,
    errorsOf,
    output,
    extension: extensionFor(compiler, output),
    syntax: request.testSyntax((name) => installedMajor(output, name) !== undefined),
    fastCheckMajor: installedMajor(output, 'fast-check') ?? USUAL_FAST_CHECK,
  });
  const shapes = reachable(callables.flatMap(({ parameters }) => parameters.map(({ shape }) => shape)));
  const remarks = [
    ...all.flatMap(({ title, obstacle }) =>
      obstacle === undefined ? [] : [`${title} has no test, because ${obstacle}.`],
    ),
    ...[...shapes]
      .flatMap((shape) => ('leftOut' in shape ? shape.leftOut : []))
      .map(({ type, reason }) => `${type} is left out where it is optional, because ${reason}.`),
    ...callables.flatMap(({ name, throws }) =>
      throws
        .filter((each) => classOf(each) === undefined)
        .map((each) => `${name} may throw ${each}, which the tests cannot import.`),
    ),
    ...(installedMajor(output, 'fast-check') === undefined
      ? ['The tests need fast-check: npm install -D fast-check']
      : []),
  ];
  return { text, tests, remarks: [...new Set(remarks)] };
}

/** The text of a test file for a module's exported functions. It reads their types, and never runs them. */
export async function writeTests(request: WriteRequest): Promise<Written> {
  const compiler = await openCompiler([request.source, ...request.equivalent.map(({ file }) => file)]);
  try {
    return composeTests(compiler, request);
  } finally {
    compiler.close();
  }
}
