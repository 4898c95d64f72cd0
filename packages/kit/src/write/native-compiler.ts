import type * as Native from 'typescript/sync';
import type { Checker, Compiler, ParameterNode, TsSymbol, TsType } from './compiler.ts';
import { WriteError } from './write-error.ts';

/** The client of version 7, whose checker runs in a process of its own. */
export type NativeApi = typeof Native;

export function nativeCompiler(ts: NativeApi, files: readonly [string, ...string[]]): Compiler {
  const api = new ts.API({});
  const request = { openFiles: [...files] };
  // Version 7.0 has this under an earlier name.
  const early = api as unknown as { updateSnapshot(given: object): Native.Snapshot };
  const snapshot = 'createSnapshot' in api ? api.createSnapshot(request) : early.updateSnapshot(request);
  const project = snapshot.getDefaultProjectForFile(files[0]);
  if (project === undefined) {
    api.close();
    throw new WriteError(`TypeScript found no project for ${files[0]}.`, 'Add the file to a tsconfig.json.');
  }
  const { checker, program } = project;
  const typeOf = <Type = Native.Type>(type: TsType): Type => type as Type;
  const symbolOf = (symbol: TsSymbol): Native.Symbol => symbol as unknown as Native.Symbol;
  const nodeOf = (symbol: TsSymbol): ReturnType<Native.NodeHandle['resolve']> =>
    symbolOf(symbol).declarations[0]?.resolve(project);
  return {
    enums: ts,
    checker: checker as unknown as Checker,
    options: program.getCompilerOptions(),
    moduleOf(file) {
      const source = program.getSourceFile(file);
      if (source !== undefined) return checker.getSymbolAtLocation(source) as TsSymbol | undefined;
      throw new WriteError(
        `${file} is not in the TypeScript project of ${files[0]}.`,
        'Add both to one tsconfig.json.',
      );
    },
    valueNamed: (name, file) =>
      checker.resolveName(name, ts.SymbolFlags.Value, program.getSourceFile(file), true) as
        | TsSymbol
        | undefined,
    syntaxError(file) {
      const [first] = program.getSyntacticDiagnostics(file);
      return first && { position: first.pos, text: first.text };
    },
    membersOf: (type) => typeOf<Native.UnionType>(type).getTypes() as readonly TsType[],
    aliasOf: (type) => typeOf(type).getAliasSymbol() as TsSymbol | undefined,
    elementFlagsOf: (type) => typeOf<Native.TupleTypeReference>(type).getTarget().elementFlags,
    indexesOf: (type) =>
      checker
        .getIndexInfosOfType(typeOf(type))
        .map((info) => ({ key: info.keyType as TsType, value: info.valueType as TsType })),
    parentOf: (symbol) => symbolOf(symbol).getParent() as TsSymbol | undefined,
    fileOf(symbol) {
      // Resolving a node fetches its whole file, and those of the standard library are large.
      const path = symbolOf(symbol).declarations[0]?.path;
      return path?.endsWith('.d.ts') ? path : nodeOf(symbol)?.getSourceFile().fileName;
    },
    declarationOf: (symbol) => nodeOf(symbol) as ParameterNode | undefined,
    close: () => api.close(),
  };
}
