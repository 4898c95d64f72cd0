import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { groupBy } from '@longcheck/protocol/group-by';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { localPath, prepareLocalFolder, writeAtomically } from './files.ts';

/** Below this, reading the source itself costs about a millisecond. */
const FEWEST_INDEXED_ITEMS = 32;
/** In the files' names, so that releases which share a checkout keep apart. */
const INDEX_FORMAT = 1;
/** An index file starts with the length in bytes of its contents. Those and each group follow, as JSON. */
const LENGTH_DIGITS = 10;
/** The groups of one test file lie together, so one read of this much serves most of a test process. */
const READ_AHEAD_BYTES = 64 * 1024;

interface Filed {
  readonly property: PropertyInfo;
}

/** Failures by property. A test process asks for a few, and does not pay for parsing the others. */
export interface PropertyIndex<Item extends Filed> {
  readonly size: number;
  readonly properties: readonly PropertyInfo[];
  ofProperty(id: string): readonly Item[];
  withId(id: string): readonly Item[];
}

export interface IndexSource<Item extends Filed> {
  /** Names the index's file. */
  readonly name: string;
  /** Changes whenever the items do. Taken before they are read. */
  readonly stamp: string;
  read(): readonly Item[];
  idOf(item: Item): string;
}

interface Contents {
  readonly stamp: string;
  readonly size: number;
  readonly properties: readonly PropertyInfo[];
  /** For each property, the ids of its items, joined. */
  readonly ids: readonly string[];
  /** Where each property's group ends, in bytes from the start of the first. */
  readonly ends: readonly number[];
}

export function indexInMemory<Item extends Filed>(
  items: readonly Item[],
  idOf: (item: Item) => string,
): PropertyIndex<Item> {
  const groups = groupBy(items, ({ property }) => property.id);
  return {
    size: items.length,
    properties: [...groups.values()].flatMap((group) => group.at(-1)?.property ?? []),
    ofProperty: (id) => groups.get(id) ?? [],
    withId: (id) => items.filter((item) => idOf(item) === id),
  };
}

function encodeIndex<Item extends Filed>(index: PropertyIndex<Item>, source: IndexSource<Item>): string {
  const { size } = index;
  const properties = index.properties.toSorted(
    ({ file: first }, { file: second }) => Number(first > second) - Number(first < second),
  );
  const groups = properties.map(({ id }) => index.ofProperty(id));
  const texts = groups.map((group) => JSON.stringify(group));
  let end = 0;
  const contents: Contents = {
    stamp: source.stamp,
    size,
    properties,
    ids: groups.map((group) => group.map((item) => source.idOf(item)).join()),
    ends: texts.map((text) => (end += Buffer.byteLength(text))),
  };
  const head = JSON.stringify(contents);
  return String(Buffer.byteLength(head)).padStart(LENGTH_DIGITS) + head + texts.join('');
}

function readBytes(path: string, start: number, length: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(file, bytes, 0, length, start));
  } finally {
    closeSync(file);
  }
}

/** Parses the JSON between two offsets of a file, which is not held open. */
function partsOf(path: string): (start: number, end: number) => unknown {
  let offset = 0;
  let bytes: Buffer | undefined;
  return (start, end) => {
    if (bytes === undefined || start < offset || end > offset + bytes.length) {
      offset = start;
      bytes = readBytes(path, start, Math.max(end - start, READ_AHEAD_BYTES));
    }
    return JSON.parse(bytes.toString('utf8', start - offset, end - offset));
  };
}

/** Undefined for an index that is out of date. One that is damaged, or replaced later on, throws. */
function readIndex<Item extends Filed>(
  path: string,
  source: IndexSource<Item>,
): PropertyIndex<Item> | undefined {
  const readPart = partsOf(path);
  const start = LENGTH_DIGITS + (readPart(0, LENGTH_DIGITS) as number);
  const { stamp, size, properties, ids, ends } = readPart(LENGTH_DIGITS, start) as Contents;
  if (stamp !== source.stamp) {
    return undefined;
  }
  function groupAt(at: number): Item[] {
    const group = readPart(start + (ends[at - 1] ?? 0), start + (ends[at] ?? 0)) as Item[];
    if (group.map((item) => source.idOf(item)).join() !== ids[at]) {
      throw new Error(`${path} has changed.`);
    }
    return group;
  }
  const propertyIds = properties.map(({ id }) => id);
  return {
    size,
    properties,
    ofProperty: (id) => (propertyIds.includes(id) ? groupAt(propertyIds.indexOf(id)) : []),
    withId: (id) =>
      ids
        .flatMap((joined, at) => (joined.includes(id) ? groupAt(at) : []))
        .filter((item) => source.idOf(item) === id),
  };
}

/** The source's items, through a file that any test process makes again once the source has changed. */
export function openIndex<Item extends Filed>(root: string, source: IndexSource<Item>): PropertyIndex<Item> {
  const path = localPath(root, 'indexes', `${source.name}.${INDEX_FORMAT}`);

  function rebuild(): PropertyIndex<Item> {
    const fresh = indexInMemory(source.read(), (item) => source.idOf(item));
    try {
      if (fresh.size >= FEWEST_INDEXED_ITEMS) {
        prepareLocalFolder(root);
        writeAtomically(path, encodeIndex(fresh, source));
      }
    } catch {
      // The index only saves time.
    }
    return fresh;
  }

  let index: PropertyIndex<Item>;
  try {
    index = (existsSync(path) ? readIndex(path, source) : undefined) ?? rebuild();
  } catch {
    return rebuild();
  }
  const lookUp = (how: 'ofProperty' | 'withId', id: string): readonly Item[] => {
    try {
      return index[how](id);
    } catch {
      index = rebuild();
      return index[how](id);
    }
  };
  return { ...index, ofProperty: (id) => lookUp('ofProperty', id), withId: (id) => lookUp('withId', id) };
}
