import { BYTES } from './bytes.ts';
import { CHARACTER } from './character.ts';
import type { Codec } from './codec.ts';
import { DATE } from './date.ts';
import { BASE64, HEX_BYTES } from './encodings.ts';
import { JSON_TEXT } from './json.ts';
import { DECIMAL, HEXADECIMAL } from './numerals.ts';
import { OBJECT } from './object.ts';

/** `npm run bench -- --without NAME` shows what a row is worth. */
export const CODECS: readonly Codec[] = [
  CHARACTER,
  DECIMAL,
  HEXADECIMAL,
  BYTES,
  DATE,
  BASE64,
  HEX_BYTES,
  JSON_TEXT,
  OBJECT,
];
