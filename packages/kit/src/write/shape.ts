/** An export that the test file can import. */
export interface Importable {
  readonly file: string;
  readonly name: string;
}

/** A type that cannot be generated. */
export interface Hole {
  readonly kind: 'hole';
  readonly type: string;
  readonly reason: string;
}

export interface Literal {
  readonly kind: 'literal';
  readonly type: 'string' | 'number' | 'bigint' | 'boolean' | 'nothing';
  readonly code: string;
}

export interface Field {
  readonly name: string;
  readonly shape: Shape;
  readonly isOptional: boolean;
}

/** A type as far as generating its values goes, free of any compiler's API. */
export type Shape =
  | Hole
  /** One that a fixed expression generates. */
  | { readonly kind: 'basic'; readonly type: string; readonly arbitrary: string; readonly isPlain: boolean }
  | Literal
  | { readonly kind: 'enum member'; readonly of: Importable; readonly member: string }
  | { readonly kind: 'template'; readonly texts: readonly string[]; readonly parts: readonly Shape[] }
  | { readonly kind: 'union'; readonly parts: readonly Shape[]; readonly leftOut: readonly Hole[] }
  | { readonly kind: 'object'; readonly fields: readonly Field[]; readonly leftOut: readonly Hole[] }
  /** The part at `rest`, if any, is an array that is spread. */
  | { readonly kind: 'tuple'; readonly parts: readonly Shape[]; readonly rest?: number }
  | { readonly kind: 'array' | 'set' | 'promise' | 'function'; readonly parts: readonly [Shape] }
  | { readonly kind: 'map' | 'dictionary'; readonly parts: readonly [key: Shape, value: Shape] }
  | TypeDefinition;

/** A compound type, read once. One with a name gets an arbitrary of its own in the test file. */
export interface TypeDefinition {
  readonly kind: 'definition';
  name: string | undefined;
  readonly exported: Importable | undefined;
  /** Undefined while it is being read. */
  shape: Shape | undefined;
}

export function childrenOf(shape: Shape): readonly Shape[] {
  if (shape.kind === 'definition') return shape.shape === undefined ? [] : [shape.shape];
  if (shape.kind === 'object') return shape.fields.map((field) => field.shape);
  return 'parts' in shape ? shape.parts : [];
}

/** The shapes, and all that is inside them. */
export function reachable(shapes: readonly Shape[]): Set<Shape> {
  const reached = new Set(shapes);
  for (const shape of reached) for (const child of childrenOf(shape)) reached.add(child);
  return reached;
}

export function holesIn(shapes: readonly Shape[]): Hole[] {
  const holes = [...reachable(shapes)].filter((shape) => shape.kind === 'hole');
  return [...new Map(holes.map((hole) => [hole.type, hole])).values()];
}

/** For each shape, how deep its shallowest value is. A type that always contains itself has no entry. */
export function depthsOf(shapes: readonly Shape[]): Map<Shape, number> {
  const depths = new Map<Shape, number>();
  const isKnown = (shape: Shape): boolean => depths.has(shape);
  const canEnd = (shape: Shape): boolean => {
    if (['array', 'set', 'map', 'dictionary'].includes(shape.kind)) return true;
    if (shape.kind === 'union') return shape.parts.some(isKnown);
    if (shape.kind === 'object')
      return shape.fields.every((field) => field.isOptional || isKnown(field.shape));
    return childrenOf(shape).every(isKnown);
  };
  const all = [...reachable(shapes)];
  for (let depth = 0; ; depth++) {
    const next = all.filter((shape) => !isKnown(shape) && canEnd(shape));
    if (next.length === 0) return depths;
    for (const shape of next) depths.set(shape, depth);
  }
}
