import type { Probes } from '../../probes/install.ts';
import type { Realm } from '../loading/transform.ts';

type Format = (error: Error, sites: NodeJS.CallSite[]) => unknown;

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
  return new Proxy(site, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (key === 'getColumnNumber') {
        return () => original;
      }
      return typeof member === 'function' ? (member.bind(target) as unknown) : member;
    },
  });
}

/**
 * Instrumentation moves columns, and a source map read at the wrong column gives the wrong line. This moves
 * them back before the runner's own formatter sees them. It returns what undoes that.
 */
export function correctStackColumns(realm: Realm, probes: Probes): () => void {
  const format = Reflect.get(realm.Error, 'prepareStackTrace') as Format | undefined;
  if (format === undefined) {
    return () => {};
  }
  const correcting: Format = (error, sites) =>
    format(
      error,
      sites.map((site) => withOriginalColumn(site, probes)),
    );
  realm.Error.prepareStackTrace = correcting;
  return () => {
    realm.Error.prepareStackTrace = format;
  };
}
