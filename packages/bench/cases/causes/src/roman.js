const DIGITS = [
  [1000, 'M'],
  [900, 'CM'],
  [500, 'D'],
  [400, 'CD'],
  [100, 'C'],
  [90, 'XC'],
  [50, 'L'],
  [40, 'LX'],
  [10, 'X'],
  [9, 'IX'],
  [5, 'V'],
  [4, 'IV'],
  [1, 'I'],
];
const VALUES = { M: 1000, D: 500, C: 100, L: 50, X: 10, V: 5, I: 1 };

export function toRoman(number) {
  if (number >= 3000) return 'MM' + toRoman(number - 3000);
  let text = '';
  for (const [value, digits] of DIGITS) {
    for (; number >= value; number -= value) text += digits;
  }
  return text;
}

export function fromRoman(text) {
  const values = [...text].map((digit) => VALUES[digit]);
  return values.reduce((sum, value, at) => (value < values[at + 1] ? sum - value : sum + value), 0);
}
