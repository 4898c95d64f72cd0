// `fc.date` is an integer of milliseconds, and so is any timestamp that a user maps to a date.

import type { IntegerNode, Node } from './node.ts';

/** Wider than any 32-bit range, and about four months of milliseconds. */
const NARROWEST_RANGE_OF_TIMES = 1e10;

export interface CalendarField {
  read(date: Date): number;
  write(date: Date, value: number): number;
  /** Where calendars and clocks turn over. */
  readonly edges: readonly number[];
}

const YEARS = [
  0, 99, 100, 999, 1582, 1899, 1900, 1969, 1970, 1999, 2000, 2001, 2024, 2038, 2100, 2400, 9999, 10_000,
];

/** In UTC, where a seed means the same on every machine. Months come twice, counted from 0 and from 1. */
export const CALENDAR_FIELDS: readonly CalendarField[] = [
  { read: (date) => date.getUTCFullYear(), write: (date, value) => date.setUTCFullYear(value), edges: YEARS },
  {
    read: (date) => date.getUTCMonth(),
    write: (date, value) => date.setUTCMonth(value),
    edges: [0, 1, 2, 11],
  },
  {
    read: (date) => date.getUTCMonth() + 1,
    write: (date, value) => date.setUTCMonth(value - 1),
    edges: [2, 3, 10, 11],
  },
  {
    read: (date) => date.getUTCDate(),
    write: (date, value) => date.setUTCDate(value),
    edges: [0, 1, 28, 29, 30, 31],
  },
  {
    read: (date) => date.getUTCDay(),
    write: (date, value) => date.setUTCDate(date.getUTCDate() + value - date.getUTCDay()),
    edges: [0, 1, 6],
  },
  {
    read: (date) => date.getUTCHours(),
    write: (date, value) => date.setUTCHours(value),
    edges: [0, 2, 12, 23],
  },
  {
    read: (date) => date.getUTCMinutes(),
    write: (date, value) => date.setUTCMinutes(value),
    edges: [0, 30, 59],
  },
  { read: (date) => date.getUTCSeconds(), write: (date, value) => date.setUTCSeconds(value), edges: [0, 59] },
  {
    read: (date) => date.getUTCMilliseconds(),
    write: (date, value) => date.setUTCMilliseconds(value),
    edges: [0, 999],
  },
];

/** Taken before a test can install fake timers. */
export const RealDate = Date;

export function mayBeTime(node: Node): node is IntegerNode {
  return node.kind === 'integer' && node.shape.max - node.shape.min >= NARROWEST_RANGE_OF_TIMES;
}

export function readField(time: number, field: CalendarField): number {
  return field.read(new RealDate(time));
}

/** NaN where the result is no date. */
export function writeField(time: number, field: CalendarField, value: number): number {
  return field.write(new RealDate(time), value);
}
