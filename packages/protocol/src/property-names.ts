import { relative, sep } from 'node:path';

/** Joins the titles of a test and its suites in a property's name. */
export const TITLE_SEPARATOR = ' > ';

/** A file's path as it is stored: from the project's root, and the same on every platform. */
export function relativePath(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, '/');
}
