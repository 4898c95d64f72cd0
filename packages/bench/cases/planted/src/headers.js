export function plan(headers) {
  const steps = [];
  if (headers.upgrade === 'h2c') steps.push(101);
  if ('expect' in headers) steps.push(100);
  return [...steps, 200];
}
