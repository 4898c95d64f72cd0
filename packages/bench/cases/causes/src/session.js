function open(user) {
  if (user.startsWith('guest')) return { roles: null, quota: undefined, name: 7 };
  return { roles: [], quota: { left: 1 }, name: user };
}

export function handle(user, action) {
  const session = open(user);
  if (action === 'list') return session.roles.length;
  if (action === 'upload') return session.quota.left;
  if (action === 'purge' && user === 'root') return session.bin.size;
  return session.name.trim();
}
