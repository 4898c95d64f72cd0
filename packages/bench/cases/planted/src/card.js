function passesLuhn(digits) {
  const values = [...digits].reverse().map((digit, index) => (index % 2 ? digit * 2 : Number(digit)));
  return values.reduce((sum, value) => sum + (value > 9 ? value - 9 : value), 0) % 10 === 0;
}

const NETWORKS = { visa: { fee: 14 }, other: { fee: 30 } };

export function feeOf(number) {
  if (number.length !== 16 || !passesLuhn(number)) return 0;
  if (number.slice(0, 4) === '6011') return NETWORKS.discover.fee;
  return number[0] === '4' ? NETWORKS.visa.fee : NETWORKS.other.fee;
}
