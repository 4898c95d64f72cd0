const shardOf = (tenant) => Math.imul(tenant ^ (tenant >>> 15), 0x2c1b3c6d) >>> 27;

/** How many machines the busiest of 32 shards needs, at three tenants each. */
export function machinesNeeded(tenants) {
  const load = new Uint8Array(32);
  tenants.forEach((tenant) => load[shardOf(tenant)]++);
  return Math.floor(Math.max(...load) / 3);
}
