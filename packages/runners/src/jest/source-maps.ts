import { readFileSync } from 'node:fs';

export const JEST_RUNTIME = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/;
/** The same in Jest 29 and 30, just before each transformed module is compiled. */
const HAS_MAP = 'if (transformedFile.sourceMapPath) {';
const REGISTRY_KEY = 'longcheck.jestSourceMaps';

const mapPaths = new Map<string, string>();

/** A transformer may return its map beside its code, and then only Jest knows where that map is kept. */
export function shareSourceMaps(runtimeCode: string): string {
  if (runtimeCode.includes(REGISTRY_KEY)) {
    return runtimeCode;
  }
  Object.defineProperty(globalThis, Symbol.for(REGISTRY_KEY), { value: mapPaths, configurable: true });
  const sharing = `globalThis[Symbol.for('${REGISTRY_KEY}')]?.set(filename, transformedFile.sourceMapPath);`;
  return runtimeCode.replaceAll(HAS_MAP, HAS_MAP + sharing);
}

export function jestSourceMap(path: string): string | undefined {
  const mapPath = mapPaths.get(path);
  try {
    return mapPath === undefined ? undefined : readFileSync(mapPath, 'utf8');
  } catch {
    // Another process has cleared Jest's cache.
    return undefined;
  }
}
