// For each program, its causes, each with an oracle that says whether a counterexample's arguments have it.
// The oracle of a published bug is that the example passes with `<library>-fixed`.

const textsIn = (value) =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flat().flatMap(textsIn)
    : [value].filter((text) => typeof text === 'string');

const yaml = {
  file: 'causes/test/yaml.test.js',
  seconds: 15,
  causes: {
    'byte-order mark': (value) => textsIn(value).some((text) => text.startsWith('\ufeff')),
    'leading space': (value) => textsIn(value).some((text) => /^\n* /.test(text) && text.includes('\n')),
  },
};

const published = (library, folder = 'published-bugs') => ({
  file: `${folder}/test/${library}.test.js`,
  seconds: 15,
  library,
});

/** The size of a queue before the step at which it first loses an item. */
function sizeAtLoss(steps) {
  let size = 0;
  for (const step of steps) {
    if ((step === 'push' && size === 4) || (step === 'rotate' && size === 2)) return size;
    size = Math.max(0, size + { push: 1, shift: -1, rotate: 0 }[step]);
  }
}

const hasTriple = (node) =>
  Array.isArray(node) && ((node[0] === '*' && node[2] === 3) || node.some(hasTriple));

/** The rules were written and tuned with these at hand. */
export const tuning = {
  discount: {
    causes: { large: (cents) => cents > 1000, staff: (cents, code) => cents <= 1000 && code === 'STAFF50' },
  },
  tiers: {
    causes: { platinum: (points) => points >= 50_000, gold: (points) => points >= 800 && points < 50_000 },
  },
  stock: {
    causes: {
      audit: (moves) => moves.some(({ kind, amount }) => kind === 'audit' && amount === 13),
      return: (moves) => moves.some(({ kind, amount }) => kind === 'return' && amount === 77),
    },
  },
  guarded: { causes: { start: (text) => text.startsWith('bytes=-'), length: (text) => text.endsWith('/*') } },
  rounding: { causes: { yen: (_, currency) => currency === 'JPY', negative: (amount) => amount < 0 } },
  formats: { causes: { nine: (_, hours, minutes) => hours % 12 === 9 || minutes === 9 } },
  sizes: { causes: { truncated: (bytes) => bytes > 0xffff } },
  differ: { causes: { minus: (value) => JSON.stringify(value).includes('-') } },
  equality: { causes: { zero: (items) => items.includes(0) } },
  legacy: { causes: { latin1: (charset) => /^(latin1$|iso-8859-1$|cp12)/.test(charset) } },
  session: { causes: { guest: (user) => user.startsWith('guest'), purge: (user) => user === 'root' } },
  quoting: { causes: { quote: (fields) => fields.some((field) => field.includes('"')) } },
  nested: { causes: { comment: (tag) => tag.startsWith('<!--'), tag: (tag) => /^<(?!!--)/.test(tag) } },
  reporter: { causes: { age: ({ age }) => age === 100, name: ({ name }) => name.includes("'") } },
  queue: { causes: { full: (steps) => sizeAtLoss(steps) === 4, rotate: (steps) => sizeAtLoss(steps) === 2 } },
  yaml: { ...yaml, library: 'yaml-round-trip' },
  'yaml-without-probes': yaml,
  'immutable-null-hole': published('immutable-null-hole'),
  'js-yaml-end-marker': published('js-yaml-end-marker'),
  'json5-nul-digit': published('json5-nul-digit'),
  'lru-initial-fill': published('lru-initial-fill'),
  'semver-inc-identifier': published('semver-inc-identifier'),
};

/** Written once the rules were final. */
export const heldOut = {
  roman: {
    causes: { forty: (number) => Math.floor(number / 10) % 10 === 4, thousands: (number) => number >= 3000 },
  },
  calendar: {
    causes: {
      leap: (year, month) => month === 2 && year % 400 === 0,
      'new year': (_, month) => month === 12,
    },
  },
  entities: {
    causes: {
      greater: (text) => text.includes('>'),
      quote: (text) => text.includes('"'),
      apostrophe: (text) => text.includes("'"),
    },
  },
  heap: { causes: { parent: (items) => items.length > 2 } },
  packet: { causes: { length: (_, body) => body.length > 6, reserved: (kind) => kind === 9 } },
  transfer: {
    causes: { irish: (_, account) => account.startsWith('IE'), round: (amount) => amount === 10_000 },
  },
  optimizer: {
    causes: { negate: (tree) => JSON.stringify(tree).includes('["-",0,'), triple: (tree) => hasTriple(tree) },
  },
  paths: { causes: { parent: (parts) => parts.includes('..') } },
  'jsbi-shift-carry': published('jsbi-shift-carry', 'causes'),
  'qs-surrogate-chunk': published('qs-surrogate-chunk'),
  'yaml-tag-percent': published('yaml-tag-percent'),
};
