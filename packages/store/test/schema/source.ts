// The store's source, as the compiler sees it.
import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import * as ts from 'typescript/ast';
import { API, SymbolFlags } from 'typescript/sync';

const STORE = join(import.meta.dirname, '../..');

function* walk(node) {
  yield node;
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) {
    yield* walk(child);
  }
}

export class Source {
  readonly #api = new API({ cwd: STORE });

  /** `folders` are in the store's package. */
  constructor(folders: string[]) {
    const files = folders.flatMap((folder) =>
      readdirSync(join(STORE, folder), { recursive: true })
        .filter((name) => name.endsWith('.ts'))
        .map((name) => join(STORE, folder, name)),
    );
    const program = this.#api.createProgram(
      files,
      this.#api.parseConfigFile(join(STORE, '../../tsconfig.json')).options,
    );
    this.checker = program.getProject().checker;
    this.nodes = files.flatMap((file) => [...walk(program.getSourceFile(file))]);
  }

  close() {
    this.#api.close();
  }

  typeOf(node) {
    return this.checker.getTypeAtLocation(node);
  }

  /** Follows imports. */
  declarationOf(identifier) {
    const { checker } = this;
    const symbol = ts.isShorthandPropertyAssignment(identifier.parent)
      ? checker.getShorthandAssignmentValueSymbol(identifier.parent)
      : checker.getSymbolAtLocation(identifier);
    return (
      symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
    ).valueDeclaration?.resolve();
  }

  /** The calls of a declared function, or of an arrow function that a constant names. */
  callsOf(fn) {
    const declaration = ts.isArrowFunction(fn) ? fn.parent : fn;
    return this.nodes.filter(
      (node) =>
        ts.isCallExpression(node) &&
        ts.isIdentifier(node.expression) &&
        node.expression.text === declaration.name?.text &&
        this.declarationOf(node.expression) === declaration,
    );
  }
}

export const membersOf = (type) => (type.isUnionType() ? type.getTypes() : [type]);

export function returnsOf(fn) {
  const ownerOf = (node) => (ts.isFunctionLikeDeclaration(node) ? node : ownerOf(node.parent));
  return ts.isBlock(fn.body)
    ? [...walk(fn.body)]
        .filter((node) => ts.isReturnStatement(node) && ownerOf(node) === fn)
        .map(({ expression }) => expression)
    : [fn.body];
}

/** The file, and the name of what it declares at its top level around the node. */
export function locate(node) {
  let top = node;
  while (!ts.isSourceFile(top.parent)) {
    top = top.parent;
  }
  const { name } = top.declarationList?.declarations[0] ?? top;
  return `${relative(STORE, top.parent.fileName)} ${name?.text}`;
}
