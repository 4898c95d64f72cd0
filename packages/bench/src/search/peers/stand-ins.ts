// Stands for `node:test`, `fast-check` and `longcheck` in a case, so that a peer gets its properties.
import type { IRawProperty } from 'fast-check';

export * from 'fast-check';

export const properties: { name: string; property: IRawProperty<unknown[]> }[] = [];
let current = '';

export function test(name: string, body: () => unknown): void {
  current = name;
  body();
}

export function assert(property: IRawProperty<unknown[]>): void {
  properties.push({ name: current, property });
}

// The peers have no use for these.
export function target(): void {}
export function event(): void {}
