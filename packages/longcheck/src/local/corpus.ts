import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { exampleSchema, type Example } from '@longcheck/protocol/example';
import { exampleId } from '@longcheck/protocol/ids';
import * as z from 'zod';
import { listJson, localPath, readJson, writeLocalJson } from './files.ts';

/** Every slice starts by running the corpus, so it must stay quick to load. The largest examples go first. */
const MAX_CORPUS_EXAMPLES = 10_000;
const MAX_CORPUS_CHARACTERS = 32 * 1024 * 1024;

const batchSchema = z.array(exampleSchema);

/** A corpus is a folder of batches, each named by its content, so that writers need no lock. */
export function addToCorpus(root: string, propertyId: string, examples: readonly Example[]): string {
  const digest = createHash('sha256').update(examples.map(exampleId).join()).digest('hex');
  const name = `${digest.slice(0, 16)}.json`;
  writeLocalJson(root, ['corpus', propertyId, name], examples);
  return name;
}

export function hasCorpus(root: string, propertyId: string): boolean {
  return listJson(localPath(root, 'corpus', propertyId)).length > 0;
}

function readBatches(root: string, propertyId: string): { names: string[]; examples: Example[] } {
  const names = listJson(localPath(root, 'corpus', propertyId));
  const byTree = new Map<string, Example>();
  for (const name of names) {
    const batch = batchSchema.safeParse(readJson(localPath(root, 'corpus', propertyId, name)));
    for (const example of batch.data ?? []) {
      byTree.set(example.tree, example);
    }
  }
  let characters = 0;
  const examples = [...byTree.values()]
    .sort((first, second) => first.tree.length - second.tree.length || (first.tree < second.tree ? -1 : 1))
    .slice(0, MAX_CORPUS_EXAMPLES)
    .filter(({ tree, printed }) => (characters += tree.length + printed.length) <= MAX_CORPUS_CHARACTERS);
  return { names, examples };
}

export function readCorpus(root: string, propertyId: string): Example[] {
  return readBatches(root, propertyId).examples;
}

/** Merges the batches into one. The new batch is written before any old one is removed. */
export function compactCorpus(root: string, propertyId: string, redundantIds: readonly string[]): void {
  const { names, examples } = readBatches(root, propertyId);
  const redundant = new Set(redundantIds);
  if (names.length <= 1 && redundant.size === 0) {
    return;
  }
  const kept = examples.filter((example) => !redundant.has(exampleId(example)));
  const merged = addToCorpus(root, propertyId, kept);
  for (const name of names.filter((other) => other !== merged)) {
    rmSync(localPath(root, 'corpus', propertyId, name), { force: true });
  }
}
