type Kind = 'array' | 'object' | 'map' | 'set' | 'date' | 'bytes' | 'instance';
type Fields = Record<string, unknown>;

/** Goes by tags and not by `instanceof`, since Jest runs tests in a realm of their own. */
function kindOf(value: object): Kind {
  if (Array.isArray(value)) return 'array';
  const tag = Object.prototype.toString.call(value);
  if (tag === '[object Map]') return 'map';
  if (tag === '[object Set]') return 'set';
  if (tag === '[object Date]') return 'date';
  if (ArrayBuffer.isView(value) && tag !== '[object DataView]') return 'bytes';
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null ? 'object' : 'instance';
}

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** A deep copy that keeps aliases. Instances of classes are taken to be immutable, and are shared. */
export function copy<Value>(value: Value, onInstance?: (instance: object) => void): Value {
  if (!isObject(value)) return value;
  const copies = new Map<object, unknown>();
  const keep = <Copy>(original: object, made: Copy): Copy => {
    copies.set(original, made);
    return made;
  };
  const visit = (item: unknown): unknown => {
    if (!isObject(item)) return item;
    return copies.get(item) ?? visitObject(item);
  };
  const visitObject = (item: object): unknown => {
    switch (kindOf(item)) {
      case 'array': {
        const made = keep<unknown[]>(item, []);
        for (const element of item as unknown[]) made.push(visit(element));
        return made;
      }
      case 'map': {
        const made = keep(item, new Map());
        for (const [key, element] of item as Map<unknown, unknown>) made.set(visit(key), visit(element));
        return made;
      }
      case 'set': {
        const made = keep(item, new Set());
        for (const element of item as Set<unknown>) made.add(visit(element));
        return made;
      }
      case 'object': {
        // Spreading defines a `__proto__` key as an own one, where assigning would set the prototype.
        const made = keep<Fields>(item, { ...item });
        if (Object.getPrototypeOf(item) === null) Object.setPrototypeOf(made, null);
        for (const key of Object.keys(made)) made[key] = visit(made[key]);
        return made;
      }
      case 'date':
        return keep(item, new Date((item as Date).getTime()));
      case 'bytes':
        // A Buffer's own `slice` shares its memory.
        return keep(item, Uint8Array.prototype.slice.call(item));
      case 'instance':
        onInstance?.(item);
        return item;
    }
  };
  return visit(value) as Value;
}

const identities = new WeakMap<object, number>();
const symbols = new Map<symbol, number>();
let nextIdentity = 0;

function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, nextIdentity++);
  return `#${identities.get(value)}`;
}

/** Equal only for values that no code can tell apart, so the order of keys and aliasing both count. */
export function fingerprint(value: unknown): string {
  const seen = new Map<object, number>();
  const list = (items: Iterable<unknown>): string => Array.from(items, visit).join();
  const pairs = (entries: Iterable<[unknown, unknown]>): string =>
    Array.from(entries, ([key, item]) => `${visit(key)}:${visit(item)}`).join();
  const visit = (item: unknown): string => {
    if (typeof item === 'string') return JSON.stringify(item);
    if (typeof item === 'bigint') return `${item}n`;
    if (typeof item === 'function') return identityOf(item);
    if (typeof item === 'symbol') {
      if (!symbols.has(item)) symbols.set(item, nextIdentity++);
      return `#${symbols.get(item)}`;
    }
    if (!isObject(item)) return Object.is(item, -0) ? '-0' : String(item);
    return seen.has(item) ? `^${seen.get(item)}` : visitObject(item);
  };
  const visitObject = (item: object): string => {
    seen.set(item, seen.size);
    switch (kindOf(item)) {
      case 'array':
        return `[${list(item as unknown[])}]`;
      case 'map':
        return `M{${pairs(item as Map<unknown, unknown>)}}`;
      case 'set':
        return `S{${list(item as Set<unknown>)}}`;
      case 'object':
        return `{${pairs(Object.entries(item))}}`;
      case 'date':
        return `D${(item as Date).getTime()}`;
      case 'bytes':
        return `${(item as Uint8Array)[Symbol.toStringTag]}[${list(item as Uint8Array)}]`;
      case 'instance':
        return identityOf(item);
    }
  };
  return visit(value);
}

/** Deep equality that ignores classes, properties that are undefined, and the order of maps and sets. */
export function same(left: unknown, right: unknown, comparing: [object, object][] = []): boolean {
  if (Object.is(left, right)) return true;
  if (!isObject(left) || !isObject(right)) return false;
  if (Object.prototype.toString.call(left) !== Object.prototype.toString.call(right)) return false;
  if (comparing.some(([one, other]) => one === left && other === right)) return true;
  const deeper: [object, object][] = [...comparing, [left, right]];
  const equal = (one: unknown, other: unknown): boolean => same(one, other, deeper);
  const items = (value: object): unknown[] => Array.from(value as Iterable<unknown>);
  switch (kindOf(left)) {
    case 'array':
    case 'bytes': {
      const others = items(right);
      return left.length === right.length && items(left).every((item, index) => equal(item, others[index]));
    }
    case 'map':
    case 'set': {
      const unmatched = items(right);
      const take = (item: unknown): boolean => {
        const index = unmatched.findIndex((other) => equal(item, other));
        return index >= 0 && unmatched.splice(index, 1).length === 1;
      };
      return left.size === right.size && items(left).every(take);
    }
    case 'date':
      return Object.is(Number(left), Number(right));
    case 'object':
    case 'instance': {
      const keys = [...new Set([...Object.keys(left), ...Object.keys(right)])];
      const own = (value: Fields, key: string): unknown =>
        Object.hasOwn(value, key) ? value[key] : undefined;
      return keys.every((key) => equal(own(left, key), own(right, key))) && sameText(left, right);
    }
  }
}

/** A URL, a regular expression or an error keeps its content out of its keys, but prints it. */
function sameText(left: object, right: object): boolean {
  if (kindOf(left) !== 'instance' || kindOf(right) !== 'instance') return true;
  return left.constructor !== right.constructor || `${left as Error}` === `${right as Error}`;
}
