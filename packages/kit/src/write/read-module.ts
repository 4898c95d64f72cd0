import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { UNDEFINED } from './basics.ts';
import { CALL, exportsOf, type Compiler, type TsSignature, type TsSymbol, type TsType } from './compiler.ts';
import { camelCase } from './names.ts';
import { unionOf, type TypeReader } from './read-types.ts';
import { reachable, type Importable, type Shape } from './shape.ts';
import { WriteError } from './write-error.ts';

export interface FunctionParameter {
  readonly name: string;
  readonly type: TsType;
  readonly shape: Shape;
  readonly isOptional: boolean;
  readonly isRest: boolean;
}

/** One signature of an exported function. */
export interface Callable {
  readonly exported: Importable;
  /** The exported name, or for a default export one made from the file's. */
  readonly name: string;
  /** Its name, and which overload it is. */
  readonly title: string;
  readonly parameters: readonly FunctionParameter[];
  /** What it returns, or what its promise resolves to. */
  readonly result: TsType;
  readonly isAsync: boolean;
  /** The classes that its `@throws` tags name. */
  readonly throws: readonly string[];
  /** Why it cannot be called with generated arguments at all. */
  readonly obstacle: string | undefined;
}

function throwsOf(compiler: Compiler, symbol: TsSymbol): string[] {
  const tags = symbol
    .getJsDocTags(compiler.checker)
    .filter(({ name }) => name === 'throws' || name === 'exception');
  return tags.flatMap(({ text = '' }) => {
    const whole = typeof text === 'string' ? text : text.map((part) => part.text).join('');
    const [, inBraces, bare] = /^\s*(?:\{(?:@link\w*)?(.*?)\}|(\w*Error)\b)/.exec(whole) ?? [];
    return (inBraces ?? bare)?.match(/[\w$]+/g) ?? [];
  });
}

function parametersOf(compiler: Compiler, reader: TypeReader, signature: TsSignature): FunctionParameter[] {
  return signature.getParameters().map((symbol) => {
    const node = compiler.declarationOf(symbol);
    const type = compiler.checker.getTypeOfSymbol(symbol);
    const isOptional = Boolean(node?.questionToken ?? node?.initializer);
    const declared = reader.read(type);
    // The type of a parameter with a default value does not say that it can be left out.
    const needsUndefined =
      node?.initializer !== undefined || (isOptional && !reachable([declared]).has(UNDEFINED));
    const shape = needsUndefined ? unionOf([declared, UNDEFINED]) : declared;
    const named = declared.kind === 'definition' ? declared.name : undefined;
    // A destructured parameter has no name of its own.
    const name = /^__\d+$/.test(symbol.name) ? camelCase(named ?? 'argument') : symbol.name;
    return { name, type, shape, isOptional, isRest: node?.dotDotDotToken !== undefined };
  });
}

function requireSyntax(compiler: Compiler, file: string): void {
  const error = compiler.syntaxError(file);
  if (error === undefined) return;
  const line = readFileSync(file, 'utf8').slice(0, error.position).split('\n').length;
  throw new WriteError(
    `${basename(file)} has a syntax error in line ${line}: ${error.text}`,
    'Mend it first.',
  );
}

export function readModule(compiler: Compiler, reader: TypeReader, file: string): Callable[] {
  const { checker, enums } = compiler;
  const exported = exportsOf(compiler, file);
  requireSyntax(compiler, file);
  return [...exported].flatMap(([exportedName, symbol]) => {
    if (!(symbol.flags & enums.SymbolFlags.Value)) return [];
    const signatures = checker.getSignaturesOfType(checker.getTypeOfSymbol(symbol), CALL);
    const ownName = symbol.name === 'default' ? camelCase(basename(file).replace(/\..*/, '')) : symbol.name;
    const name = exportedName === 'default' ? ownName : exportedName;
    return signatures.map((signature, index): Callable => {
      const returned = checker.getReturnTypeOfSignature(signature);
      const isAsync = ['Promise', 'PromiseLike'].includes(reader.libraryName(returned) ?? '');
      const parameters = parametersOf(compiler, reader, signature);
      const takesNothing = parameters.length === 0 ? 'it takes no arguments' : undefined;
      return {
        exported: { file, name: exportedName },
        name,
        title: signatures.length === 1 ? name : `${name} (overload ${index + 1})`,
        parameters,
        result: (isAsync ? checker.getTypeArguments(returned)[0] : undefined) ?? returned,
        isAsync,
        throws: throwsOf(compiler, symbol),
        obstacle: signature.thisParameter ? 'it needs a `this`' : takesNothing,
      };
    });
  });
}
