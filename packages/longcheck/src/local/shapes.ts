import type { Example } from '@longcheck/protocol/example';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { isRecord } from './files.ts';

// An ordinary test run reads these files, and must not pay for loading a schema library.

export function isProperty(value: unknown): value is PropertyInfo {
  return (
    isRecord(value) &&
    typeof value.id === 'string' &&
    typeof value.file === 'string' &&
    typeof value.name === 'string' &&
    typeof value.position === 'number'
  );
}

export function isExample(value: unknown): value is Example {
  return (
    isRecord(value) &&
    value.version === 1 &&
    typeof value.tree === 'string' &&
    typeof value.printed === 'string'
  );
}

export function isSymptom(value: unknown): value is Record<string, unknown> {
  return (
    isRecord(value) &&
    typeof value.kind === 'string' &&
    typeof value.signature === 'string' &&
    typeof value.message === 'string'
  );
}
