import { failureId, propertyId } from '@longcheck/protocol/ids';
import { readLocalFailures } from '../../../longcheck/src/local/failures.ts';
import type { writeProject } from './project.ts';

type Project = ReturnType<typeof writeProject>;

const FAILURES = '.longcheck/v1/failures';

export function propertyOf(file: string, name: string) {
  const identity = { file, name, position: 0 };
  return { ...identity, id: propertyId(identity) };
}

/** A confirmed finding for a property of one `fc.nat()`. */
export function findingOf(value: number, kind = 'falsified') {
  const example = { version: 1, tree: `[0,["g",null,[${value}]]]`, printed: `[${value}]` };
  return { kind, signature: kind, message: '', frames: [], notes: [], example, reproducible: true };
}

/** Stores a failure as the releases do, without the run that would find it. It gives the failure's id. */
export function storeFailure(project: Project, property, finding) {
  const id = failureId(property.id, finding.signature);
  const failure = { id, property, finding, untried: false, settled: false };
  project.write({ [`${FAILURES}/${id}.example.confirmed.open.json`]: failure });
  return id;
}

export function storedFailures(project: Project) {
  return readLocalFailures(project.root);
}

/** By the name of their test. */
export function storedFindings(project: Project) {
  return Object.fromEntries(storedFailures(project).map(({ property, finding }) => [property.name, finding]));
}
