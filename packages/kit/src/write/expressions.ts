import { STRING } from './basics.ts';
import { around, braces, call, comment, propertyKey, quoted, type Code } from './code.ts';
import type { Imports } from './names.ts';
import { reachable, type TypeDefinition, type Field, type Hole, type Literal, type Shape } from './shape.ts';
import { memberAccess, templateText } from './type-text.ts';

export interface Surroundings {
  readonly imports: Imports;
  /** fast-check 3 widens a literal that has no `as const`. */
  readonly widensLiterals: boolean;
  readonly depths: ReadonlyMap<Shape, number>;
  /** The recursive types that are being defined together here. */
  readonly cycle: readonly TypeDefinition[];
  /** How to refer to the arbitrary of a named type, or of one that the user has to supply. */
  refer(shape: TypeDefinition | Hole): string;
}

function remarks(leftOut: readonly Hole[]): string[] {
  return leftOut.map(({ type, reason }) =>
    comment(`${type} is left out, because ${reason}. Add an arbitrary for it here.`),
  );
}

/** The fast-check expression that generates a shape. */
export function expressionOf(
  root: Shape,
  { imports, widensLiterals, depths, cycle, ...names }: Surroundings,
): Code {
  const recurs = (shape: Shape): boolean => cycle.some((member) => reachable([shape]).has(member));
  const isConstant = (shape: Shape): boolean => shape.kind === 'literal' || shape.kind === 'enum member';

  const constants = (shapes: readonly Shape[]): Code => {
    const texts = shapes.map((shape) =>
      shape.kind === 'enum member' ? memberAccess(imports, shape) : (shape as Literal).code,
    );
    // Later versions widen them too, unless they are all of one kind.
    const kinds = shapes.map((shape) =>
      shape.kind === 'enum member' ? shape.of.name : (shape as Literal).type,
    );
    const needsConst = widensLiterals || new Set(kinds.filter((kind) => kind !== 'nothing')).size > 1;
    const typed = texts.map((text, index) =>
      needsConst && kinds[index] !== 'nothing' ? `${text} as const` : text,
    );
    return call(typed.length === 1 ? 'fc.constant' : 'fc.constantFrom', ...typed);
  };

  /** At the greatest depth, fast-check takes only the first alternative. So that one must lead to an end. */
  const limited = (...alternatives: Code[]): Code => call('fc.oneof', 'recursion', ...alternatives);

  const list = (item: Code, isRecursive: boolean): Code =>
    isRecursive ? limited('fc.tuple()', call('fc.array', item, '{ maxLength: 3 }')) : call('fc.array', item);

  const union = (shape: Extract<Shape, { kind: 'union' }>): Code => {
    const fixed = shape.parts.filter(isConstant);
    const others = shape.parts.filter((part) => !isConstant(part));
    if (recurs(shape)) {
      const shallowFirst = others.toSorted(
        (left, right) => (depths.get(left) ?? Infinity) - (depths.get(right) ?? Infinity),
      );
      return limited(
        ...(fixed.length > 0 ? [constants(fixed)] : []),
        ...shallowFirst.map(expression),
        ...remarks(shape.leftOut),
      );
    }
    const alternatives = [
      ...others.map(expression),
      ...(fixed.length > 0 ? [constants(fixed)] : []),
      ...remarks(shape.leftOut),
    ];
    return alternatives.length === 1 ? (alternatives[0] as Code) : call('fc.oneof', ...alternatives);
  };

  const record = (fields: readonly Field[], leftOut: readonly Hole[]): Code => {
    const model = braces([
      ...fields.map(({ name, shape }) => around(`${propertyKey(name)}: `, expression(shape))),
      ...remarks(leftOut),
    ]);
    const required = fields.filter(({ isOptional }) => !isOptional).map(({ name }) => quoted(name));
    const keys = { open: 'requiredKeys: [', items: required, close: ']' };
    return call('fc.record', model, required.length === fields.length ? 'plain' : braces(['...plain', keys]));
  };

  const tuple = ({ parts, rest }: Extract<Shape, { kind: 'tuple' }>): Code => {
    const drawn = call('fc.tuple', ...parts.map(expression));
    if (rest === undefined) return drawn;
    const items = parts.map((_, index) => (index === rest ? 'rest' : `item${index}`));
    const types = items.map((item) => `${item === 'rest' ? '...' : ''}typeof ${item}`);
    return around(
      '',
      drawn,
      `.map(([${items.join(', ')}]) => [${items.join(', ').replace('rest', '...rest')}] as [${types.join(', ')}])`,
    );
  };

  const expression = (shape: Shape): Code => {
    switch (shape.kind) {
      case 'definition':
        return shape.name === undefined ? expression(shape.shape as Shape) : names.refer(shape);
      case 'hole':
        return names.refer(shape);
      case 'basic':
        return shape.arbitrary;
      case 'literal':
      case 'enum member':
        return constants([shape]);
      case 'template': {
        const text = templateText(
          shape.texts,
          shape.parts.map((_, index) => `parts[${index}]`),
        );
        return around(
          '',
          call('fc.tuple', ...shape.parts.map(expression)),
          `.map((parts) => ${text} as const)`,
        );
      }
      case 'union':
        return union(shape);
      case 'object': {
        const lean = shape.fields.filter((field) => !field.isOptional || !recurs(field.shape));
        const full = record(shape.fields, shape.leftOut);
        return lean.length === shape.fields.length ? full : limited(record(lean, []), full);
      }
      case 'tuple':
        return tuple(shape);
      case 'array':
        return list(expression(shape.parts[0]), recurs(shape));
      case 'set':
        return around('', list(expression(shape.parts[0]), recurs(shape)), '.map((items) => new Set(items))');
      case 'promise':
        return around('', expression(shape.parts[0]), '.map((value) => Promise.resolve(value))');
      case 'function':
        return call('fc.func', expression(shape.parts[0]));
      case 'map':
      case 'dictionary': {
        const parts = shape.parts.map(expression);
        if (shape.kind === 'dictionary' && shape.parts[0] === STRING && !recurs(shape))
          return call('fc.dictionary', ...parts, 'plain');
        const made = shape.kind === 'map' ? 'new Map(entries)' : 'Object.fromEntries(entries)';
        return around('', list(call('fc.tuple', ...parts), recurs(shape)), `.map((entries) => ${made})`);
      }
    }
  };
  return expression(root);
}
