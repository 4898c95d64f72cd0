import { findSourceMap } from 'node:module';
import type { Probes } from '@longcheck/instrument/probes/install';
import type { Realm } from '@longcheck/runners/in-process/realm';
import { errorToolsOf } from '../call-sites.ts';

type Format = (error: Error, sites: NodeJS.CallSite[]) => unknown;

/** The end of a frame's text: its line and column. */
const POSITION = /:\d+:\d+(?=\)?$)/;

function textOf(site: NodeJS.CallSite): string {
  return (site as { toString(): string }).toString();
}

function withOriginalColumn(site: NodeJS.CallSite, probes: Probes): NodeJS.CallSite {
  const file = site.getFileName();
  const line = site.getLineNumber();
  const column = site.getColumnNumber();
  if (!file || line === null || column === null) {
    return site;
  }
  const original = probes.originalPosition({ file, line, column }).column;
  if (original === column) {
    return site;
  }
  const corrected: Record<PropertyKey, unknown> = {
    getColumnNumber: () => original,
    toString: () => textOf(site).replace(POSITION, `:${line}:${original}`),
  };
  return new Proxy(site, {
    get(target, key) {
      const member: unknown = Reflect.get(Object.hasOwn(corrected, key) ? corrected : target, key);
      return typeof member === 'function' ? (member.bind(target) as unknown) : member;
    },
  });
}

function mappedText(site: NodeJS.CallSite): string {
  const file = site.getFileName();
  const map = file && process.sourceMapsEnabled ? findSourceMap(file) : undefined;
  const entry = map?.findEntry((site.getLineNumber() ?? 1) - 1, (site.getColumnNumber() ?? 1) - 1);
  if (!file || entry === undefined || !('originalSource' in entry)) {
    return textOf(site);
  }
  return textOf(site)
    .replace(file, () => entry.originalSource)
    .replace(POSITION, `:${entry.originalLine + 1}:${entry.originalColumn + 1}`);
}

/** What Node 20 does where no formatter is set. Later versions offer theirs as `Error.prepareStackTrace`. */
const formatAsNode: Format = (error, sites) =>
  [Error.prototype.toString.call(error), ...sites.map(mappedText)].join('\n    at ');

/**
 * Instrumentation moves columns, and a source map read at the wrong column gives the wrong line. This moves
 * them back before the runner's own formatter sees them. It returns what undoes that.
 */
export function correctStackColumns(realm: Realm, probes: Probes): () => void {
  const { Error: RealmError } = errorToolsOf(realm);
  const own = Reflect.get(RealmError, 'prepareStackTrace') as Format | undefined;
  const format = own ?? (Reflect.get(Error, 'prepareStackTrace') as Format | undefined) ?? formatAsNode;
  const correcting: Format = (error, sites) =>
    format(
      error,
      sites.map((site) => withOriginalColumn(site, probes)),
    );
  // Where `Error` is frozen, the columns stay as they are.
  Reflect.set(RealmError, 'prepareStackTrace', correcting);
  return () => void Reflect.set(RealmError, 'prepareStackTrace', own);
}
