import { createHash } from 'node:crypto';
import type { Example } from './example.ts';
import type { PropertyIdentity } from './property.ts';

/** JSON escapes lone surrogates, which UTF-8 would fold into one character. */
export function digest(parts: string | readonly (string | number)[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}

export function propertyId(identity: PropertyIdentity): string {
  return digest([identity.file, identity.name, identity.position]);
}

/** Unique within a property. */
export function exampleId(example: Pick<Example, 'tree'>): string {
  return digest([example.tree]);
}

/** The same on every laptop and worker, so that one bug has one id. Unique within a project. */
export function failureId(property: string, signature: string): string {
  return digest([property, signature]);
}

/** Starts each `Kinship.suspect`, so that none is taken for the id of a stored failure. */
export const SUSPECT_PREFIX = 'suspect:';
