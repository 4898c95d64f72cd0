import { dirname } from 'node:path';
import type {
  Checker,
  Compiler,
  CompilerOptions,
  Enums,
  ParameterNode,
  TsSymbol,
  TsType,
} from './compiler.ts';
import { WriteError } from './write-error.ts';

interface Diagnostic {
  readonly start?: number;
  readonly messageText: unknown;
}

interface Config {
  readonly options: CompilerOptions;
  readonly fileNames: readonly string[];
  readonly projectReferences?: readonly unknown[];
}

/** The `typescript` package of versions 5 and 6. */
export interface ClassicApi extends Enums {
  readonly sys: { fileExists(this: void, path: string): boolean };
  findConfigFile(folder: string, exists: (path: string) => boolean): string | undefined;
  getParsedCommandLineOfConfigFile(path: string, options: object, host: object): Config | undefined;
  resolveProjectReferencePath(reference: unknown): string;
  convertCompilerOptionsFromJson(json: object, folder: string): Pick<Config, 'options'>;
  flattenDiagnosticMessageText(text: unknown, newLine: string): string;
  createProgram(
    files: readonly string[],
    options: object,
  ): {
    getSourceFile(path: string): unknown;
    getSyntacticDiagnostics(file: unknown): readonly Diagnostic[];
    getTypeChecker(): Checker & {
      resolveName(
        name: string,
        node: unknown,
        meaning: number,
        excludeGlobals: boolean,
      ): TsSymbol | undefined;
      getSymbolAtLocation(node: unknown): TsSymbol | undefined;
      getIndexInfosOfType(type: TsType): readonly { keyType: TsType; type: TsType }[];
    };
  };
}

type ClassicType = TsType & { types: TsType[]; aliasSymbol?: TsSymbol; target: { elementFlags: number[] } };
type ClassicSymbol = TsSymbol & {
  parent?: TsSymbol;
  declarations?: (ParameterNode & { getSourceFile(): { fileName: string } })[];
};

const WITHOUT_CONFIG = {
  target: 'esnext',
  module: 'esnext',
  moduleResolution: 'bundler',
  allowImportingTsExtensions: true,
  strict: true,
};

function configOf(ts: ClassicApi, file: string): Config {
  const read = (path: string): Config | undefined =>
    ts.getParsedCommandLineOfConfigFile(
      path,
      {},
      {
        ...ts.sys,
        onUnRecoverableConfigFileDiagnostic({ messageText }: Diagnostic) {
          throw new WriteError(ts.flattenDiagnosticMessageText(messageText, ' '), `Mend ${path}.`);
        },
      },
    );
  const path = ts.findConfigFile(dirname(file), ts.sys.fileExists);
  const nearest = path === undefined ? undefined : read(path);
  // The nearest one may only list the projects of a solution.
  const referenced = (nearest?.projectReferences ?? []).map((reference) =>
    read(ts.resolveProjectReferencePath(reference)),
  );
  const owner =
    [nearest, ...referenced].find((config) => config?.fileNames.includes(file.replaceAll('\\', '/'))) ??
    nearest;
  return (
    owner ?? {
      options: ts.convertCompilerOptionsFromJson(WITHOUT_CONFIG, dirname(file)).options,
      fileNames: [],
    }
  );
}

export function classicCompiler(ts: ClassicApi, files: readonly [string, ...string[]]): Compiler {
  const { options, fileNames } = configOf(ts, files[0]);
  const program = ts.createProgram(
    [...files, ...fileNames.filter((name) => name.endsWith('.d.ts'))],
    options,
  );
  const checker = program.getTypeChecker();
  return {
    enums: ts,
    checker,
    options,
    moduleOf: (file) => checker.getSymbolAtLocation(program.getSourceFile(file)),
    valueNamed: (name, file) =>
      checker.resolveName(name, program.getSourceFile(file), ts.SymbolFlags.Value, true),
    syntaxError(file) {
      const [first] = program.getSyntacticDiagnostics(program.getSourceFile(file));
      return (
        first && { position: first.start ?? 0, text: ts.flattenDiagnosticMessageText(first.messageText, ' ') }
      );
    },
    membersOf: (type) => (type as ClassicType).types,
    aliasOf: (type) => (type as ClassicType).aliasSymbol,
    elementFlagsOf: (type) => (type as ClassicType).target.elementFlags,
    indexesOf: (type) =>
      checker.getIndexInfosOfType(type).map((info) => ({ key: info.keyType, value: info.type })),
    parentOf: (symbol) => (symbol as ClassicSymbol).parent,
    fileOf: (symbol) => (symbol as ClassicSymbol).declarations?.[0]?.getSourceFile().fileName,
    declarationOf: (symbol) => (symbol as ClassicSymbol).declarations?.[0],
    close() {},
  };
}
