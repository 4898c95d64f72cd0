import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Example } from '@longcheck/protocol/example';
import type { FailureKind } from '@longcheck/protocol/finding';
import { exampleId } from '@longcheck/protocol/ids';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { decodeText } from '../config/decode.ts';
import { plainJson } from '../terminal/text.ts';
import { listJson, writeAtomically } from './files.ts';
import { isExample, isProperty, isSymptom } from './shapes.ts';

/** One file for each failure, so that two branches that pin do not conflict. */
export const PINS_FOLDER = 'longcheck-pins';

export interface Pin {
  readonly version: 1;
  readonly id: string;
  readonly property: PropertyInfo;
  readonly kind: FailureKind;
  readonly signature: string;
  readonly message: string;
  readonly example: Example;
}

function isPin(value: unknown): value is Pin {
  return (
    isSymptom(value) &&
    value.version === 1 &&
    typeof value.id === 'string' &&
    isProperty(value.property) &&
    isExample(value.example)
  );
}

function readPin(path: string): Pin | undefined {
  try {
    const value: unknown = JSON.parse(decodeText(readFileSync(path)));
    return isPin(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** `damaged` has the paths, from the root, of the files that are not pins. */
export function readPins(root: string): { pins: Pin[]; damaged: string[] } {
  const paths = listJson(join(root, PINS_FOLDER)).map((name) => `${PINS_FOLDER}/${name}`);
  const pins = paths.map((path) => readPin(join(root, path)));
  return {
    pins: pins.filter((pin) => pin !== undefined),
    damaged: paths.filter((_, index) => pins[index] === undefined),
  };
}

/** Gives the path from the root. Another example of the same failure gets another file. */
export function writePin(root: string, pin: Pin): string {
  const path = `${PINS_FOLDER}/${encodeURIComponent(pin.id)}-${exampleId(pin.example).slice(0, 8)}.json`;
  writeAtomically(join(root, path), `${plainJson(pin, 2)}\n`);
  return path;
}
