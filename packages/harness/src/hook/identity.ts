import type { PropertyIdentity } from '@longcheck/protocol/property';
import { relativePath, TITLE_SEPARATOR } from '@longcheck/protocol/property-names';
import type { TestScope } from '@longcheck/runners/in-process/tracker';

/** Stands for the name of an assert that runs as its file loads. */
const OUTSIDE_ANY_TEST = '(outside any test)';

/** The protocol's limit. */
const MAX_NAME_LENGTH = 16_384;

/** `test.prop` adds the first form. People who pass their own seed write the others. */
const SEED = /\s*(?:[([](?:with )?seed\s*[=:]?\s*-?\d+[)\]]|,?\s*\b(?:with )?seed\s*[=:]\s*-?\d+)/gi;

const counts = new WeakMap<object, Map<string, number>>();
const beginnings = new WeakMap<object, { readonly attempt: number; readonly position: number }>();

export function testName({ titles }: TestScope): string {
  const name = titles.map((title) => title.replaceAll(SEED, '')).join(TITLE_SEPARATOR);
  return titles.length === 0 ? OUTSIDE_ANY_TEST : name.slice(0, MAX_NAME_LENGTH);
}

/** Names the next assert in a scope. Tests of one name share a count, and a retry starts its own again. */
export function nextIdentity(root: string, scope: TestScope): PropertyIdentity {
  const file = relativePath(root, scope.file);
  const name = testName(scope);
  const key = JSON.stringify([file, name]);
  const table = counts.get(scope.fileRun) ?? new Map<string, number>();
  counts.set(scope.fileRun, table);

  let position = table.get(key) ?? 0;
  if (scope.test !== undefined) {
    const { definition, attempt } = scope.test;
    const beginning = beginnings.get(definition);
    if (beginning?.attempt !== attempt) {
      position = beginning?.position ?? position;
      beginnings.set(definition, { attempt, position });
    }
  }
  table.set(key, position + 1);
  return { file, name, position };
}
