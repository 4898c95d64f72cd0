import type { StatefulKind } from '@longcheck/judge/printed-values';
import type { Fields, Sequence, Structure } from '@longcheck/judge/structures';
import { commandsOf, isLinkedEntity, statefulKindOf } from '../../arbitraries/insides.ts';
import type { FastCheckModule } from '../subject.ts';
import {
  classesOf,
  digestOfSource,
  fieldsOf,
  hasOwnText,
  hasPrivateFields,
  isObject,
  isPrintedWhole,
  itemsOf,
  tagOf,
} from './objects.ts';
import { Origins } from './origins.ts';

/** A value may hold a whole service. This many parts take some tens of milliseconds. */
const MAX_PARTS = 100_000;

/** Stands for an object that was described before, and is followed by the path to it. */
const REFERENCE = '&';

/** Turns values into structures. It throws for one that is too large, or cannot be told from another. */
export class Describer {
  /** Some value so far holds more than its printed text shows. */
  isPartlyPrinted = false;
  /** In the order in which they are printed. */
  readonly stateful: { readonly kind: StatefulKind; readonly value: object }[] = [];
  readonly #fastCheck: FastCheckModule;
  readonly #origins: Origins;
  readonly #paths = new Map<object, string>();
  readonly #described: object[] = [];
  #parts = 0;
  #opaqueParts = 0;

  constructor(fastCheck: FastCheckModule, origins = new Origins(fastCheck)) {
    this.#fastCheck = fastCheck;
    this.#origins = origins;
  }

  /** `path` leads to the value from the argument list, as in `.0.name`. */
  describe(value: unknown, path: string): Structure {
    if (++this.#parts > MAX_PARTS) {
      throw new RangeError('The value is too large to describe.');
    }
    if (!isObject(value) || isPrintedWhole(value)) {
      return this.#fastCheck.stringify(value);
    }
    if (this.#paths.has(value)) {
      return `${REFERENCE}${this.#paths.get(value)}`;
    }
    this.#paths.set(value, path);
    this.#described.push(value);
    const opaqueBefore = this.#opaqueParts;
    const structure = this.#describeObject(value, path);
    if (this.#opaqueParts > opaqueBefore) {
      this.#requireDistinct(value, path);
    }
    return structure;
  }

  #describeObject(value: object, path: string): Structure {
    const kind = statefulKindOf(value, this.#fastCheck);
    if (kind !== undefined) {
      return this.#describeStateful(kind, value, path);
    }
    const items = itemsOf(value);
    if (items !== undefined) {
      // An array's keys tell where its holes are.
      const isSparse = Array.isArray(value) && items.length !== value.length;
      const type = isSparse ? `Array(${value.length}) ${Object.keys(value).join()}` : tagOf(value);
      return { type, items: items.map((item, at) => this.describe(item, `${path}.${at}`)) };
    }
    const structure =
      typeof value === 'function' ? this.#describeFunction(value, path) : this.#describeFields(value, path);
    this.#opaqueParts += Number(structure.isOpaque === true);
    return structure;
  }

  #describeStateful(kind: StatefulKind, value: object, path: string): Sequence {
    const { length } = this.stateful;
    const commands = kind === 'commands' ? commandsOf(value) : [];
    const items = commands.map((command, at) => this.describe(command, `${path}.${at}`));
    // What a command holds is printed within the text of the whole sequence.
    this.stateful.length = length;
    this.stateful.push({ kind, value });
    // A command with no text of its own is printed as `[object Object]`.
    this.isPartlyPrinted ||= commands.some(
      (command) => !isObject(command) || !hasOwnText(command, this.#fastCheck),
    );
    // Before its first call, a generated function prints only what decides its results.
    return { type: kind, items: kind === 'function' ? [this.#fastCheck.stringify(value)] : items };
  }

  /** A function with a name of its own may be the code under test, whose source a fix changes. */
  #describeFunction(value: object, path: string): Fields {
    const code = value as () => unknown;
    const origin = this.#originOf(value, path);
    this.isPartlyPrinted ||= origin !== undefined;
    const hasOwnName = code.name !== '' && !path.endsWith(`.${code.name}`);
    return {
      type: `function ${hasOwnName ? code.name : digestOfSource(code)}`,
      fields: [],
      origin,
      isOpaque: true,
    };
  }

  #describeFields(value: object, path: string): Fields {
    const fastCheck = this.#fastCheck;
    const [ownClass] = classesOf(value);
    const type = ownClass?.name ?? (Object.getPrototypeOf(value) === null ? 'no prototype' : tagOf(value));
    const text =
      hasOwnText(value, fastCheck) || tagOf(value) !== 'Object' ? fastCheck.stringify(value) : undefined;
    const all = fieldsOf(value, fastCheck);
    // The methods of a command, which its text names, are part of the test and not of the value.
    const data = text === undefined ? all : all.filter(([, field]) => typeof field !== 'function');
    const fields = data.map(([key, field]) => [key, this.describe(field, `${path}.${key}`)] as const);
    if (ownClass === undefined && (text === undefined || isLinkedEntity(value, fastCheck))) {
      return { type, fields };
    }
    const origin = this.#originOf(value, path);
    const isPrivate = hasPrivateFields(value);
    const hasHiddenState = isPrivate || data.length < all.length || data.length === 0;
    const showsInput = text !== undefined && origin !== undefined && shows(text, origin.items[1] ?? '');
    const isOpaque = hasHiddenState && !showsInput;
    const showsFields = text === undefined || (!text.startsWith('[object ') && shows(text, { type, fields }));
    const mayDiffer = origin !== undefined || (text === undefined && isPrivate);
    this.isPartlyPrinted ||= !showsFields || (isOpaque && mayDiffer);
    return { type: hasHiddenState ? `${type} ${text ?? ''}` : type, fields, origin, isOpaque };
  }

  #originOf(value: object, path: string): Sequence | undefined {
    const mapping = this.#origins.mappingOf(value);
    if (mapping === undefined) {
      return undefined;
    }
    const { isPartlyPrinted } = this;
    const [stateful, described] = [this.stateful.length, this.#described.length];
    const input = this.describe(mapping.input, `${path}.origin`);
    // The input is no part of the value: it is not printed, and nothing later may refer to it.
    this.isPartlyPrinted = isPartlyPrinted;
    this.stateful.length = stateful;
    this.#described.splice(described).forEach((part) => this.#paths.delete(part));
    return { type: 'map', items: [digestOfSource(mapping.mapper), input] };
  }

  /** Constants that look alike could change places unseen. */
  #requireDistinct(value: object, path: string): void {
    const rivals = this.#origins.rivalsOf(value);
    const alone = (constant: unknown): string =>
      JSON.stringify(new Describer(this.#fastCheck).describe(constant, path));
    if (rivals.length > 0 && rivals.map(alone).includes(alone(value))) {
      throw new RangeError('The value cannot be told from another constant.');
    }
  }
}

/** Whether each primitive of a structure is somewhere in a text. */
function shows(text: string, structure: Structure): boolean {
  if (typeof structure !== 'string') {
    const parts = 'items' in structure ? structure.items : structure.fields.map(([, field]) => field);
    return parts.every((part) => shows(text, part));
  }
  const bare = structure.startsWith('"') ? (JSON.parse(structure) as string) : structure.replace(/n$/, '');
  const isEmpty = structure === 'undefined' || structure === 'null' || structure.startsWith(REFERENCE);
  return isEmpty || text.includes(structure) || text.includes(bare);
}
