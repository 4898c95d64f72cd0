import { around, braces, comment, layOut, quoted, type Code } from './code.ts';
import { expressionOf } from './expressions.ts';
import { camelCase, upperFirst, type Imports, type NameScope } from './names.ts';
import { childrenOf, depthsOf, reachable, type TypeDefinition, type Hole, type Shape } from './shape.ts';
import { typeText } from './type-text.ts';

function isNamed(shape: Shape): shape is TypeDefinition & { name: string } {
  return shape.kind === 'definition' && shape.name !== undefined;
}

/** The declarations of a test file's arbitraries, each after those that it uses. */
export class Arbitraries {
  readonly declarations: string[] = [];
  readonly #scope: NameScope;
  readonly #imports: Imports;
  readonly #widensLiterals: boolean;
  readonly #depths: ReadonlyMap<Shape, number>;
  /** By definition, or by the text of a type that the user has to supply. */
  readonly #names = new Map<TypeDefinition | string, string>();
  readonly #localTypes = new Map<TypeDefinition, string>();

  constructor(shapes: readonly Shape[], scope: NameScope, imports: Imports, widensLiterals: boolean) {
    const depths = depthsOf(shapes);
    for (const shape of reachable(shapes)) {
      if (isNamed(shape) && !depths.has(shape) && reachable(childrenOf(shape)).has(shape)) {
        Object.assign(shape, {
          shape: { kind: 'hole', type: shape.name, reason: 'it always contains itself' },
          name: undefined,
        });
      }
    }
    this.#depths = depthsOf(shapes);
    this.#scope = scope;
    this.#imports = imports;
    this.#widensLiterals = widensLiterals;
  }

  expression(shape: Shape, cycle: readonly TypeDefinition[] = []): Code {
    return expressionOf(shape, {
      imports: this.#imports,
      widensLiterals: this.#widensLiterals,
      depths: this.#depths,
      cycle,
      refer: (target) => {
        if (target.kind === 'hole') return this.#supply(target);
        return cycle.includes(target) ? `tie(${quoted(this.#declare(target))})` : this.#declare(target);
      },
    });
  }

  #claim(key: TypeDefinition | string, type: string): string {
    const name = this.#scope.claim(`${camelCase(type)}Arbitrary`);
    this.#names.set(key, name);
    return name;
  }

  #supply({ type, reason }: Hole): string {
    const known = this.#names.get(type);
    if (known !== undefined) return known;
    const name = this.#claim(type, type);
    const advice = comment(`${type} cannot be generated, because ${reason}. Put an arbitrary for it here.`);
    this.declarations.push(`${advice}\nconst ${name} = missing(${quoted(type)});`);
    return name;
  }

  #typeName(definition: TypeDefinition): string {
    if (definition.exported !== undefined)
      return this.#imports.use(definition.exported, 'type', definition.name);
    let name = this.#localTypes.get(definition);
    if (name === undefined) {
      name = this.#scope.claim(upperFirst(camelCase(definition.name ?? '')));
      this.#localTypes.set(definition, name);
      const text = typeText(definition.shape as Shape, this.#imports, (inner) => this.#typeName(inner));
      this.declarations.push(`type ${name} = ${text};`);
    }
    return name;
  }

  #declare(definition: TypeDefinition): string {
    const known = this.#names.get(definition);
    if (known !== undefined) return known;
    const cycle = [...reachable(childrenOf(definition))]
      .filter(isNamed)
      .filter((other) => reachable(childrenOf(other)).has(definition));
    if (cycle.length === 0) {
      const name = this.#claim(definition, definition.name ?? '');
      const type = definition.exported === undefined ? '' : `: fc.Arbitrary<${this.#typeName(definition)}>`;
      this.declarations.push(
        layOut(around(`const ${name}${type} = `, this.expression(definition.shape as Shape), ';')),
      );
      return name;
    }
    const names = cycle.map((member) => this.#claim(member, member.name));
    const types = cycle.map((member, index) => `${names[index]}: ${this.#typeName(member)}`);
    const entries = cycle.map((member, index) =>
      around(`${names[index]}: `, this.expression(member.shape as Shape, cycle)),
    );
    const opening = `const { ${names.join(', ')} } = fc.letrec<{ ${types.join('; ')} }>((tie) => (`;
    this.declarations.push(layOut(around(opening, braces(entries), '));')));
    return this.#declare(definition);
  }
}
