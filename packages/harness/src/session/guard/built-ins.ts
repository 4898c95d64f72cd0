type Target = Record<string, unknown>;

interface Original {
  readonly target: Target;
  readonly methods: ReadonlyMap<string, unknown>;
  readonly enumerable: ReadonlySet<string>;
}

// Taken before the suite loads, since these are what it may damage.
const { deleteProperty, getOwnPropertyDescriptor, set } = Reflect;
const { getOwnPropertyNames, keys } = Object;

function originalOf(object: object): Original {
  const target = object as Target;
  const methods = new Map<string, unknown>();
  for (const key of getOwnPropertyNames(target)) {
    const value: unknown = getOwnPropertyDescriptor(target, key)?.value;
    if (typeof value === 'function') {
      methods.set(key, value);
    }
  }
  return { target, methods, enumerable: new Set(keys(target)) };
}

function countKeys(blank: object): number {
  let count = 0;
  for (const _ in blank) {
    count++;
  }
  return count;
}

/**
 * Undoes prototype pollution, which would break the runs that follow and our own code with them. Only data is
 * taken for pollution: a function may be a polyfill or a spy.
 */
export class BuiltIns {
  readonly #originals: readonly Original[];
  /** An empty object of the suite's realm, which inherits whatever is added to `Object.prototype`. */
  readonly #blank: object;
  #inherited: number;

  constructor(realm: typeof globalThis) {
    const types = [realm.Object, realm.Array, realm.Function, realm.String];
    this.#originals = types.flatMap((type) => [originalOf(type.prototype as object), originalOf(type)]);
    this.#blank = Object.create(realm.Object.prototype) as object;
    this.#inherited = countKeys(this.#blank);
  }

  /** Cheap enough for every run. It sees only what is added to `Object.prototype`. */
  get looksPolluted(): boolean {
    return countKeys(this.#blank) !== this.#inherited;
  }

  /** Whether there was anything to undo. */
  repair(): boolean {
    let wasPolluted = false;
    for (const { target, methods, enumerable } of this.#originals) {
      for (const key of keys(target)) {
        if (!enumerable.has(key) && typeof target[key] !== 'function') {
          wasPolluted = true;
          deleteProperty(target, key);
        }
      }
      for (const [key, method] of methods) {
        if (typeof target[key] !== 'function') {
          wasPolluted = true;
          set(target, key, method);
        }
      }
    }
    this.#inherited = countKeys(this.#blank);
    return wasPolluted;
  }
}
