// What `write` needs of TypeScript. The compiler is the project's own, and its API changed in version 7,
// so these are the parts that all versions share, and `Compiler` bridges the rest.

export interface TsSymbol {
  readonly name: string;
  readonly flags: number;
  getJsDocTags(checker: Checker): readonly { name: string; text?: string | readonly { text: string }[] }[];
}

export interface TsType {
  readonly flags: number;
  /** Of a literal. */
  readonly value?: unknown;
  /** Of a template literal: the texts around its members. */
  readonly texts?: readonly string[];
  readonly intrinsicName?: string;
  getSymbol(): TsSymbol | undefined;
}

export interface TsSignature {
  readonly thisParameter?: unknown;
  readonly typeParameters?: readonly unknown[];
  getParameters(): readonly TsSymbol[];
}

export interface Checker {
  getExportsOfModule(module: TsSymbol): readonly TsSymbol[];
  getAliasedSymbol(symbol: TsSymbol): TsSymbol;
  getTypeOfSymbol(symbol: TsSymbol): TsType;
  getSignaturesOfType(type: TsType, kind: number): readonly TsSignature[];
  getReturnTypeOfSignature(signature: TsSignature): TsType;
  getTypePredicateOfSignature(signature: TsSignature): unknown;
  getPropertiesOfType(type: TsType): readonly TsSymbol[];
  getTypeArguments(type: TsType): readonly TsType[];
  getBaseConstraintOfType(type: TsType): TsType | undefined;
  getNonNullableType(type: TsType): TsType;
  isTupleType(type: TsType): boolean;
  isTypeAssignableTo(source: TsType, target: TsType): boolean;
  typeToString(type: TsType): string;
}

type Flags<Name extends string> = Readonly<Record<Name, number>>;

/** The numbers behind these differ from version to version. */
export interface Enums {
  readonly TypeFlags: Flags<
    | 'Any'
    | 'Unknown'
    | 'String'
    | 'Number'
    | 'Boolean'
    | 'BigInt'
    | 'ESSymbol'
    | 'Void'
    | 'Undefined'
    | 'Null'
    | 'Never'
    | 'StringLiteral'
    | 'NumberLiteral'
    | 'BigIntLiteral'
    | 'BooleanLiteral'
    | 'EnumLike'
    | 'TemplateLiteral'
    | 'Union'
    | 'Intersection'
    | 'Object'
    | 'NonPrimitive'
    | 'TypeParameter'
  >;
  readonly SymbolFlags: Flags<
    'Alias' | 'Class' | 'Interface' | 'Enum' | 'EnumMember' | 'Method' | 'Optional' | 'Value'
  >;
  readonly ElementFlags: Flags<'Required' | 'Optional' | 'Rest'>;
  readonly ModuleKind: Flags<'Node16' | 'NodeNext'>;
}

export interface ParameterNode {
  readonly dotDotDotToken?: unknown;
  readonly questionToken?: unknown;
  readonly initializer?: unknown;
}

export interface CompilerOptions {
  readonly module?: number;
  readonly allowImportingTsExtensions?: boolean;
  readonly rewriteRelativeImportExtensions?: boolean;
}

export interface Compiler {
  readonly enums: Enums;
  readonly checker: Checker;
  readonly options: CompilerOptions;
  /** Undefined for a file that exports nothing. */
  moduleOf(file: string): TsSymbol | undefined;
  /** What a name means at the top of a file. */
  valueNamed(name: string, file: string): TsSymbol | undefined;
  /** Where the first syntax error is, in UTF-16 code units, and what it is. */
  syntaxError(file: string): { position: number; text: string } | undefined;
  /** Of a union, an intersection or a template literal. */
  membersOf(type: TsType): readonly TsType[];
  aliasOf(type: TsType): TsSymbol | undefined;
  elementFlagsOf(tuple: TsType): readonly number[];
  indexesOf(type: TsType): readonly { key: TsType; value: TsType }[];
  parentOf(symbol: TsSymbol): TsSymbol | undefined;
  fileOf(symbol: TsSymbol): string | undefined;
  declarationOf(parameter: TsSymbol): ParameterNode | undefined;
  close(): void;
}

/** `SignatureKind.Call`, in every version. */
export const CALL = 0;

export function behindAliases({ checker, enums }: Compiler, symbol: TsSymbol): TsSymbol {
  return symbol.flags & enums.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** By exported name, the symbol behind any re-exports. */
export function exportsOf(compiler: Compiler, file: string): Map<string, TsSymbol> {
  const module = compiler.moduleOf(file);
  const symbols = module === undefined ? [] : compiler.checker.getExportsOfModule(module);
  return new Map(symbols.map((symbol) => [symbol.name, behindAliases(compiler, symbol)]));
}
