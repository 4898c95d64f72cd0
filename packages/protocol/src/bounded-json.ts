import type { z } from 'zod';

/** Untrusted input that does not fit its format. The message says where. */
export class DecodeError extends Error {}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const OPEN_LIST = 0x5b;
const OPEN_OBJECT = 0x7b;

/** `{},` takes three bytes as text and twenty times that in memory, so a limit on bytes alone bounds too little. */
export function parseBoundedJson(bytes: Uint8Array, maxValues: number): unknown {
  if (bytes.length > maxValues && countValues(bytes) > maxValues) {
    throw new DecodeError(`it has more than ${maxValues} values`);
  }
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new DecodeError('it is not JSON');
  }
}

/** Stops at the first thing that is wrong, where zod would go on to describe every one. */
export function decodeValue<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const context = { reportInput: false, abortEarly: true };
  const result = schema.safeParse(value, context);
  if (result.success) {
    return result.data;
  }
  const [issue] = result.error.issues;
  const place = issue?.path.map(String).join('.').slice(0, 200);
  throw new DecodeError(`${place ? `${place}: ` : ''}${issue?.message.slice(0, 500)}`);
}

function countValues(bytes: Uint8Array): number {
  let count = 0;
  let inString = false;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index];
    if (byte === QUOTE) {
      inString = !inString;
    } else if (inString) {
      index += byte === BACKSLASH ? 1 : 0;
    } else if (byte === COMMA || byte === OPEN_LIST || byte === OPEN_OBJECT) {
      count++;
    }
  }
  return count;
}
