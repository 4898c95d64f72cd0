import { resolve, sep } from 'node:path';
import * as basics from './basics.ts';
import { quoted } from './code.ts';
import { CALL, exportsOf, type Compiler, type Enums, type TsSymbol, type TsType } from './compiler.ts';
import { holesIn, type TypeDefinition, type Field, type Hole, type Importable, type Shape } from './shape.ts';

/** A generic type can expand for ever, as `Nest<T> = T | Nest<T[]>` does. */
const MAX_NESTING = 24;
const MAX_DEFINITIONS = 2000;

const LIBRARY_FILE = /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//;

/** Leaves out the alternatives that cannot be generated, as long as one is left. */
export function unionOf(members: readonly Shape[]): Shape {
  const usable = members.filter((member) => holesIn([member]).length === 0);
  const parts = usable.length > 0 ? usable : members;
  const leftOut = holesIn(members.filter((member) => !parts.includes(member)));
  return parts.length === 1 && leftOut.length === 0 ? (parts[0] as Shape) : { kind: 'union', parts, leftOut };
}

/** Turns the compiler's types into shapes. */
export class TypeReader {
  readonly #compiler: Compiler;
  readonly #packageFolder: string;
  readonly #definitions = new Map<TsType, TypeDefinition>();
  #nesting = 0;

  constructor(compiler: Compiler, packageFolder: string) {
    this.#compiler = compiler;
    this.#packageFolder = packageFolder;
  }

  #is(type: TsType, ...names: (keyof Enums['TypeFlags'])[]): boolean {
    return names.some((name) => (type.flags & this.#compiler.enums.TypeFlags[name]) !== 0);
  }

  #has(symbol: TsSymbol | undefined, name: keyof Enums['SymbolFlags']): boolean {
    return ((symbol?.flags ?? 0) & this.#compiler.enums.SymbolFlags[name]) !== 0;
  }

  #hole(type: TsType, reason: string): Hole {
    return { kind: 'hole', type: this.#compiler.checker.typeToString(type), reason };
  }

  /** The name of a type of the standard library. */
  libraryName(type: TsType, symbol = type.getSymbol()): string | undefined {
    return symbol !== undefined && LIBRARY_FILE.test(this.#compiler.fileOf(symbol) ?? '')
      ? symbol.name
      : undefined;
  }

  /** Only what a file of this package exports, since a relative import should not leave it. */
  importable(symbol: TsSymbol | undefined): Importable | undefined {
    const declaredIn = symbol && this.#compiler.fileOf(symbol);
    const file = resolve(declaredIn ?? sep);
    const inside = file.startsWith(this.#packageFolder + sep)
      ? file.slice(this.#packageFolder.length)
      : undefined;
    if (inside === undefined || inside.includes(`${sep}node_modules${sep}`)) return undefined;
    const name = [...exportsOf(this.#compiler, file)].find(([, other]) => other === symbol)?.[0];
    return name === undefined ? undefined : { file, name };
  }

  read(type: TsType): Shape {
    const { checker } = this.#compiler;
    if (type.intrinsicName === 'error' || type.intrinsicName === 'unresolved')
      return this.#hole(type, 'TypeScript cannot resolve it');
    if (this.#is(type, 'Any', 'Unknown')) return basics.ANYTHING;
    if (this.#is(type, 'Boolean')) return basics.BOOLEAN;
    if (this.#is(type, 'Union', 'Intersection', 'Object')) return this.#define(type);
    if (this.#is(type, 'EnumLike')) return this.#enumMember(type);
    if (this.#is(type, 'String')) return basics.STRING;
    if (this.#is(type, 'Number')) return basics.NUMBER;
    if (this.#is(type, 'BigInt')) return basics.BIGINT;
    if (this.#is(type, 'ESSymbol')) return basics.SYMBOL;
    if (this.#is(type, 'NonPrimitive')) return basics.ANY_OBJECT;
    if (this.#is(type, 'Void', 'Undefined')) return basics.UNDEFINED;
    if (typeof type.value === 'string' && this.#is(type, 'StringLiteral'))
      return { kind: 'literal', type: 'string', code: quoted(type.value) };
    if (this.#is(type, 'Null')) return basics.NULL;
    if (this.#is(type, 'NumberLiteral'))
      return { kind: 'literal', type: 'number', code: checker.typeToString(type) };
    if (this.#is(type, 'BigIntLiteral'))
      return { kind: 'literal', type: 'bigint', code: checker.typeToString(type) };
    if (this.#is(type, 'BooleanLiteral'))
      return { kind: 'literal', type: 'boolean', code: checker.typeToString(type) };
    if (this.#is(type, 'TemplateLiteral')) {
      const parts = this.#compiler
        .membersOf(type)
        .map((part) => (this.#is(part, 'Number') ? basics.WHOLE_NUMBER : this.read(part)));
      return { kind: 'template', texts: type.texts ?? [], parts };
    }
    if (this.#is(type, 'Never')) return this.#hole(type, 'it has no values');
    if (!this.#is(type, 'TypeParameter')) return this.#hole(type, 'it is computed from another type');
    const constraint = checker.getBaseConstraintOfType(type);
    if (constraint === undefined) return basics.ANYTHING;
    // This is all that is left of `keyof T`.
    const isKey =
      this.#is(constraint, 'Union') &&
      this.#compiler.membersOf(constraint).some((member) => this.#is(member, 'ESSymbol'));
    return isKey ? this.#hole(type, 'it is computed from another type') : this.read(constraint);
  }

  #enumMember(type: TsType): Shape {
    const symbol = type.getSymbol();
    const of =
      symbol && this.#has(symbol, 'EnumMember')
        ? this.importable(this.#compiler.parentOf(symbol))
        : undefined;
    return symbol && of
      ? { kind: 'enum member', of, member: symbol.name }
      : this.#hole(type, 'this package does not export its enum');
  }

  #define(type: TsType): Shape {
    const known = this.#definitions.get(type);
    if (known !== undefined) {
      // It is met again while it is being read, and only a name can refer to it from inside.
      if (known.shape === undefined) known.name ??= this.#compiler.checker.typeToString(type);
      return known;
    }
    if (this.#nesting === MAX_NESTING || this.#definitions.size >= MAX_DEFINITIONS)
      return this.#hole(type, 'it nests too deeply');
    const own = type.getSymbol();
    const isNamed = this.#has(own, 'Interface') || this.#has(own, 'Enum');
    const symbol = this.#compiler.aliasOf(type) ?? (isNamed ? own : undefined);
    const name =
      symbol && this.libraryName(type, symbol) === undefined
        ? this.#compiler.checker.typeToString(type)
        : undefined;
    const exported = name === symbol?.name ? this.importable(symbol) : undefined;
    const definition: TypeDefinition = { kind: 'definition', name, exported, shape: undefined };
    this.#definitions.set(type, definition);
    this.#nesting++;
    definition.shape = this.#is(type, 'Union') ? this.#union(type) : this.#structure(type);
    this.#nesting--;
    if (definition.shape.kind === 'hole') definition.name = undefined;
    return definition;
  }

  #union(type: TsType): Shape {
    const members = this.#compiler.membersOf(type).filter((member) => !this.#isContradiction(member));
    const absent = members.filter((member) => this.#is(member, 'Undefined', 'Null'));
    const present = this.#compiler.checker.getNonNullableType(type);
    // Read apart, `Colour | undefined` keeps the name Colour.
    const isSplit =
      absent.length > 0 && absent.length < members.length && this.#compiler.aliasOf(type) === undefined;
    if (isSplit && this.#is(present, 'Union'))
      return unionOf([present, ...absent].map((member) => this.read(member)));
    const booleans = members.filter((member) => this.#is(member, 'BooleanLiteral'));
    const others = members.filter(
      (member) => !absent.includes(member) && (booleans.length < 2 || !booleans.includes(member)),
    );
    return unionOf([
      ...(booleans.length < 2 ? [] : [basics.BOOLEAN]),
      ...[...others, ...absent].map((member) => this.read(member)),
    ]);
  }

  /** Such as `{ kind: 'a' } & { kind: 'b' }`, which the compiler keeps in a union though no value has it. */
  #isContradiction(type: TsType): boolean {
    return this.#is(type, 'Intersection') && this.#compiler.checker.typeToString(type) === 'never';
  }

  #structure(type: TsType): Shape {
    const { checker } = this.#compiler;
    if (checker.isTupleType(type)) return this.#tuple(type);
    const name = this.libraryName(type) ?? '';
    const container = basics.CONTAINERS.get(name);
    if (container !== undefined) {
      const [first = basics.ANYTHING, second = basics.ANYTHING] = checker
        .getTypeArguments(type)
        .slice(0, container === 'map' ? 2 : 1)
        .map((each) => this.read(each));
      return container === 'map'
        ? { kind: container, parts: [first, second] }
        : { kind: container, parts: [first] };
    }
    const parts = this.#is(type, 'Intersection') ? this.#compiler.membersOf(type) : [type];
    if (parts.some((part) => !this.#is(part, 'Object', 'NonPrimitive', 'TypeParameter'))) {
      const isOpen = parts.every(
        (part) => !this.#is(part, 'Object') || checker.getPropertiesOfType(part).length === 0,
      );
      const primitive = parts.find((part) => !this.#is(part, 'Object'));
      return isOpen && primitive !== undefined ? this.read(primitive) : this.#hole(type, 'it is branded');
    }
    const library = basics.LIBRARY_TYPES.get(name);
    if (library !== undefined) return library;
    if (parts.some((part) => this.#has(part.getSymbol(), 'Class'))) return this.#hole(type, 'it is a class');
    return checker.getSignaturesOfType(type, CALL).length > 0 ? this.#callback(type) : this.#object(type);
  }

  #callback(type: TsType): Shape {
    const { checker } = this.#compiler;
    const [signature, ...overloads] = checker.getSignaturesOfType(type, CALL);
    const isSimple =
      signature !== undefined &&
      overloads.length +
        checker.getPropertiesOfType(type).length +
        (signature.typeParameters?.length ?? 0) ===
        0;
    if (!isSimple || checker.getTypePredicateOfSignature(signature) !== undefined)
      return this.#hole(type, 'it is more than a plain function');
    return { kind: 'function', parts: [this.read(checker.getReturnTypeOfSignature(signature))] };
  }

  #tuple(type: TsType): Shape {
    const { ElementFlags } = this.#compiler.enums;
    const flags = this.#compiler.elementFlagsOf(type);
    const types = this.#compiler.checker.getTypeArguments(type);
    const parts = flags.map((flag, index): Shape => {
      const shape = this.read(types[index] as TsType);
      if (flag & ElementFlags.Optional) return withoutUndefined(shape);
      return flag & ElementFlags.Rest ? { kind: 'array', parts: [shape] } : shape;
    });
    const rest = flags.findIndex((flag) => !(flag & (ElementFlags.Required | ElementFlags.Optional)));
    const shorter = flags.flatMap((flag, index): Shape[] =>
      flag & ElementFlags.Optional ? [{ kind: 'tuple', parts: parts.slice(0, index) }] : [],
    );
    return unionOf([...shorter, { kind: 'tuple', parts, rest: rest < 0 ? undefined : rest }]);
  }

  #object(type: TsType): Shape {
    const { checker } = this.#compiler;
    const properties = checker.getPropertiesOfType(type);
    const required = properties.filter((property) => !this.#has(property, 'Optional'));
    if (required.some((property) => this.#has(property, 'Method'))) return this.#hole(type, 'it has methods');
    if (required.some((property) => property.name.startsWith('__@')))
      return this.#hole(type, 'it has a symbol for a key');
    if (checker.getSignaturesOfType(type, CALL + 1).length > 0)
      return this.#hole(type, 'it is a constructor');
    const [index] = this.#compiler.indexesOf(type);
    if (properties.length === 0 && index === undefined) return basics.ANY_OBJECT;
    if (properties.length === 0 && index !== undefined && !this.#is(index.value, 'Never')) {
      const key = this.#is(index.key, 'Number')
        ? basics.WHOLE_NUMBER
        : this.#is(index.key, 'ESSymbol')
          ? basics.STRING
          : this.read(index.key);
      return { kind: 'dictionary', parts: [key, this.read(index.value)] };
    }
    const fields: Field[] = [];
    const leftOut: Hole[] = [];
    for (const property of properties.filter(({ name }) => !name.startsWith('__@'))) {
      const isOptional = this.#has(property, 'Optional');
      const declared = this.read(checker.getTypeOfSymbol(property));
      const shape = isOptional ? withoutUndefined(declared) : declared;
      if (isOptional && holesIn([shape]).length > 0) leftOut.push(...holesIn([shape]));
      else if (!isOptional || shape !== basics.UNDEFINED)
        fields.push({ name: property.name, shape, isOptional });
    }
    return { kind: 'object', fields, leftOut };
  }
}

/** An optional field is absent instead, which is valid under `exactOptionalPropertyTypes` too. */
function withoutUndefined(shape: Shape): Shape {
  const inner = shape.kind === 'definition' && shape.name === undefined ? shape.shape : undefined;
  if (inner?.kind !== 'union') return shape;
  return unionOf([...inner.parts.filter((part) => part !== basics.UNDEFINED), ...inner.leftOut]);
}
