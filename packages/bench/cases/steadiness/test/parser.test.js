// A real parser, whose corpus goes on growing.
import { test } from 'node:test';
import * as fc from 'fast-check';
import { countRun } from 'meter';
import YAML from 'yaml-tag-percent-fixed';

test('a document has a list of errors', () =>
  fc.assert(
    fc.property(fc.string(), (text) => {
      countRun();
      return Array.isArray(YAML.parseDocument(text).errors);
    }),
  ));
