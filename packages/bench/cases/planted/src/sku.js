export function warehouse(sku) {
  const [, shelf, region] = sku.split('-');
  return shelf[0] === '0' ? undefined : `${region}/${shelf}`;
}
