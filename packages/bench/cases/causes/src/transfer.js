async function feeOf(amount, account) {
  await Promise.resolve();
  if (account.startsWith('IE')) return Number.NaN;
  if (amount === 10_000) return undefined + 1;
  return Math.ceil(amount / 100);
}

export async function transfer(amount, account) {
  const total = amount + (await feeOf(amount, account));
  if (Number.isNaN(total)) return { status: 'failed' };
  return { status: 'sent', total };
}
