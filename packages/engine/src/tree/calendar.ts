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

type FieldName = 'FullYear' | 'Month' | 'Date' | 'Hours' | 'Minutes' | 'Seconds' | 'Milliseconds';

function utcField(name: FieldName, edges: readonly number[], offset = 0): CalendarField {
  const [get, set] = [`getUTC${name}`, `setUTC${name}`] as const;
  return { read: (date) => date[get]() + offset, write: (date, value) => date[set](value - offset), edges };
}

/** In UTC, where a seed means the same on every machine. Months come twice, counted from 0 and from 1. */
export const CALENDAR_FIELDS: readonly CalendarField[] = [
  utcField('FullYear', YEARS),
  utcField('Month', [0, 1, 2, 11]),
  utcField('Month', [2, 3, 10, 11], 1),
  utcField('Date', [0, 1, 28, 29, 30, 31]),
  {
    read: (date) => date.getUTCDay(),
    write: (date, value) => date.setUTCDate(date.getUTCDate() + value - date.getUTCDay()),
    edges: [0, 1, 6],
  },
  utcField('Hours', [0, 2, 12, 23]),
  utcField('Minutes', [0, 30, 59]),
  utcField('Seconds', [0, 59]),
  utcField('Milliseconds', [0, 999]),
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
