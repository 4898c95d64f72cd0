import { editedText, spliced, type TextNode } from '../tree/node.ts';
import type { Edit } from '../tree/places.ts';
import { MAX_INSERTED_UNITS } from '../tuning/mutation.ts';
import { anyGap, anyRun } from './items.ts';
import { Part, type Material, type Mutator } from './mutator.ts';

const PAIR_SIGNS = [
  ['=', '&'],
  ['=', '&'],
  ['=', ';'],
  [':', ','],
] as const;

function textMutator(
  name: string,
  weight: number,
  rewrite: (node: TextNode, material: Material) => readonly string[] | undefined,
): Mutator {
  function mutate(material: Material): Edit[] | undefined {
    const place = material.rng.pick(material.places.texts);
    const units = place && rewrite(place.node, material);
    return place && units && [[place, editedText(place.node, units)]];
  }
  return { name, needs: Part.text, weight, mutate };
}

function withToken(node: TextNode, { rng }: Material, token: string | undefined): string[] | undefined {
  const added = node.shape.alphabet.split(token ?? '');
  if (added.length === 0) {
    return undefined;
  }
  const { units } = node;
  return rng.chance(0.2)
    ? added
    : spliced(units, anyGap(rng, units.length), rng.chance(0.3) ? added.length : 0, added);
}

function numeral({ rng, dictionary }: Material): string {
  const known = rng.chance(0.5) ? dictionary.number() : undefined;
  return String(known ?? rng.pick([0, -1, 1.5, 1e21, rng.spread(1000), 2 ** rng.below(65)]));
}

/** Any code in the ways that text formats escape one. Decoders are often built in, where no probe can see. */
function escapeSequence({ rng }: Material): string {
  const form = rng.below(8);
  if (form < 3) {
    return (form === 0 ? '\\x' : '%') + rng.below(256).toString(16).padStart(2, '0');
  }
  const code = rng.chance(0.5) ? 0xd800 + rng.below(0x800) : rng.spread(0x120000);
  const hex = code.toString(16).padStart(4, '0');
  return [`\\u${hex}`, `\\u{${hex}}`, `&#${code};`, `&#x${hex};`, '$&'][form - 3] as string;
}

/** As in a query string or a header, which a built-in may take apart. */
function keyAndValue(material: Material): string | undefined {
  const { rng, dictionary } = material;
  const key = dictionary.string();
  const [between, after] = rng.pick(PAIR_SIGNS) as readonly [string, string];
  return key && key + between + (rng.chance(0.5) ? (dictionary.string() ?? '') : numeral(material)) + after;
}

/** `JSON.parse` is built in too, so nothing else would lead past it. */
function jsonText(material: Material, depth = 0): string {
  const { rng, dictionary } = material;
  const quoted = (): string => JSON.stringify(dictionary.string() ?? '');
  const kind = rng.below(depth < 2 ? 6 : 3);
  if (kind >= 3) {
    const items = Array.from({ length: rng.below(3) }, () => jsonText(material, depth + 1));
    return kind === 3 ? `[${items.join()}]` : `{${items.map((item) => `${quoted()}:${item}`).join()}}`;
  }
  return [quoted(), numeral(material), rng.pick(['true', 'false', 'null'])][kind] as string;
}

function stepUnit({ units, shape }: TextNode, { rng }: Material): string[] | undefined {
  if (units.length === 0) {
    return undefined;
  }
  const at = rng.below(units.length);
  const index = shape.alphabet.indexOf(units[at] as string) + (rng.chance(0.5) ? 1 : -1) * rng.spread(16);
  return index >= 0 && index < shape.alphabet.size ? units.with(at, shape.alphabet.at(index)) : undefined;
}

function changeCase({ units, shape }: TextNode, { rng }: Material): string[] | undefined {
  if (units.length === 0) {
    return undefined;
  }
  const { start, count } = anyRun(rng, units.length);
  const run = units.slice(start, start + count).join('');
  const changed = run === run.toLowerCase() ? run.toUpperCase() : run.toLowerCase();
  return changed === run ? undefined : spliced(units, start, count, shape.alphabet.split(changed));
}

export const TEXT_MUTATORS: readonly Mutator[] = [
  textMutator('dictionary-text', 6, (node, material) =>
    withToken(node, material, material.dictionary.string()),
  ),
  textMutator('insert-numeral', 0.7, (node, material) => withToken(node, material, numeral(material))),
  textMutator('insert-escape', 0.7, (node, material) => withToken(node, material, escapeSequence(material))),
  textMutator('insert-pair', 0.4, (node, material) => withToken(node, material, keyAndValue(material))),
  textMutator('json-text', 0.4, (node, material) => node.shape.alphabet.split(jsonText(material))),
  textMutator('related-text', 2, (node, material) => {
    const other = material.rng.pick(material.places.texts)?.node;
    if (other === undefined || other === node) {
      return undefined;
    }
    return material.rng.chance(0.6)
      ? other.units
      : withToken(node, material, other.units.slice(0, MAX_INSERTED_UNITS).join(''));
  }),
  textMutator('step-character', 1.5, stepUnit),
  textMutator('change-case', 0.5, changeCase),
];
