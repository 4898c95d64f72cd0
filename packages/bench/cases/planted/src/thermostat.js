export function band(celsius) {
  const fahrenheit = celsius * 1.8 + 32;
  if (fahrenheit <= 100) return 'normal';
  if (fahrenheit >= 100.0001) return 'fever';
}
