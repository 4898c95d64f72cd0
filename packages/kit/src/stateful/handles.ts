import { isObject, same } from './plain-data.ts';

declare const valueType: unique symbol;

/** A kind of value that the system makes up, such as an id, and that later operations take. */
export interface Handle<Value> {
  readonly kind: 'handle';
  readonly name: string;
  readonly [valueType]?: Value;
}

/** Where the handles are in a result: the result itself, some of its fields, or each of its items. */
export type HandlesIn<Result> =
  | Handle<NonNullable<Result>>
  | (Result extends readonly (infer Item)[]
      ? readonly [HandlesIn<Item>]
      : Result extends object
        ? { readonly [Field in keyof Result]?: HandlesIn<Result[Field]> }
        : never);

/**
 * Declares a kind of handle. The model and the system may choose different values for it: they are
 * paired when they first appear in a result, and must correspond one to one from then on.
 */
export function handle<Value = unknown>(name: string): Handle<Value> {
  return { kind: 'handle', name };
}

export function isHandle(value: unknown): value is Handle<unknown> {
  return isObject(value) && value.kind === 'handle';
}

export interface Binding {
  readonly name: string;
  readonly model: unknown;
  readonly system: unknown;
}

/** Two objects from the system, such as connections, are one handle only if they are one object. */
export function sameHandle(left: unknown, right: unknown): boolean {
  if (!isObject(left) || !isObject(right)) return Object.is(left, right);
  const isData = ArrayBuffer.isView(left) || Array.isArray(left) || left.constructor?.name === 'Object';
  return left === right || (isData && same(left, right));
}

/** Rebuilds `value` with each handle in it replaced. `other` is walked in step with it. */
export function mapHandles(
  shape: unknown,
  value: unknown,
  other: unknown,
  replace: (name: string, found: unknown, counterpart: unknown) => unknown,
): unknown {
  if (shape === undefined || value === undefined || value === null) return value;
  if (isHandle(shape)) return replace(shape.name, value, other);
  if (!isObject(shape) || !isObject(value)) return value;
  const others = isObject(other) ? other : {};
  if (Array.isArray(shape)) {
    if (!Array.isArray(value)) return value;
    return value.map((item, index) => mapHandles(shape[0], item, others[index], replace));
  }
  const rebuilt = { ...value };
  for (const field of Object.keys(shape)) {
    if (field in value) rebuilt[field] = mapHandles(shape[field], value[field], others[field], replace);
  }
  return rebuilt;
}

/** The handles that the system has returned so far in a run. */
export class HandlePool {
  readonly #byName = new Map<string, unknown[]>();

  collect(shape: unknown, result: unknown): void {
    mapHandles(shape, result, undefined, (name, found) => {
      const known = this.#byName.get(name) ?? [];
      if (!known.some((other) => sameHandle(other, found))) this.#byName.set(name, [found, ...known]);
      return found;
    });
  }

  /** Counts back from the newest, so that removing an early step does not change what later ones mean. */
  pick(name: string, age: number): unknown {
    const known = this.#byName.get(name);
    return known?.[age % known.length];
  }
}
