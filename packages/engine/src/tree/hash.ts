import type { Choice } from '@longcheck/protocol/tree';

const floatBits = new Float64Array(1);
const floatWords = new Int32Array(floatBits.buffer);

let low = 0;
let high = 0;

/**
 * 53 bits, for telling which trees have been tried. A collision only skips one run. Stored examples hold the
 * hashes of some texts, so those must not change.
 */
export function hashOf(choice: Choice): number {
  low = 0x811c9dc5 | 0;
  high = 0x27d4eb2f;
  mixChoice(choice);
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function mix(word: number): void {
  low = Math.imul(low ^ word, 0x85ebca6b);
  low ^= low >>> 15;
  high = Math.imul(((high << 13) | (high >>> 19)) + low, 0xc2b2ae35) ^ word;
}

function mixNumber(value: number): void {
  floatBits[0] = value;
  mix(floatWords[0] as number);
  mix(floatWords[1] as number);
}

function mixText(text: string): void {
  for (let at = 0; at < text.length; at++) {
    mix(text.charCodeAt(at));
  }
  mix(-1);
}

function mixChoice(choice: Choice): void {
  switch (choice.kind) {
    case 'integer':
    case 'float':
      return mixNumber(choice.value);
    case 'bigint':
      return mixText(choice.value.toString(32));
    case 'text':
      mix(choice.units.length);
      return choice.units.forEach(mixText);
    case 'pick':
      return mix(choice.index);
    case 'branch':
      mix(choice.index);
      return choice.children.forEach(mixChoice);
    case 'list':
    case 'group':
    case 'draws':
      mix(choice.children.length);
      return choice.children.forEach(mixChoice);
    case 'hole':
      return mixText(choice.hint === undefined ? '' : String(choice.hint));
  }
}
