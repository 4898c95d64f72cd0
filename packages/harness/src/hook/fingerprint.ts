import { createHash } from 'node:crypto';
import { types } from 'node:util';
import type { AssertCall } from './assert-call.ts';

/** Enough to tell arbitraries apart, and few enough to take microseconds. */
const MAX_PARTS = 256;

/** What differs between runs of the same text: layout, Vitest's numbered imports, Istanbul's counters. */
const INCIDENTAL =
  /cov_\w+\(\)\.[sfb](\[\d+\])+\+\+|\/\* istanbul ignore next \*\/|__vi(te_ssr)?_import_\d+__|[\s;,(){}]/g;

/** The kinds and bounds of an arbitrary and of those inside it. It runs none of the user's code. */
function describeShape({ property, copy }: AssertCall): string[] {
  const parts: string[] = [];
  const seen = new Set<unknown>([property.arb]);
  for (const node of seen) {
    const isArbitrary = node instanceof copy.module.Arbitrary;
    parts.push(isArbitrary ? node.constructor.name : '');
    for (const key of Object.keys(node as object).slice(0, MAX_PARTS)) {
      const value: unknown = Object.getOwnPropertyDescriptor(node, key)?.value;
      if (typeof value === 'object' && value !== null && !types.isProxy(value)) {
        if (value instanceof copy.module.Arbitrary || Array.isArray(value) || Array.isArray(node)) {
          seen.add(value);
        }
      } else if (isArbitrary && (typeof value === 'number' || typeof value === 'bigint')) {
        parts.push(String(value));
      }
    }
    if (parts.length >= MAX_PARTS) {
      break;
    }
  }
  return parts;
}

export function predicateText({ predicate }: AssertCall): string {
  return typeof predicate === 'function' ? Function.prototype.toString.call(predicate) : '';
}

/** Stays the same when a test is renamed or moved, and mostly differs between properties. */
export function fingerprint(call: AssertCall): string {
  const parts = [predicateText(call).replaceAll(INCIDENTAL, ''), ...describeShape(call)];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}
