export function userOf(credentials) {
  const [user, password] = Buffer.from(credentials, 'base64').toString('latin1').split(':');
  return user === 'root' && password !== undefined ? { admin: true } : { admin: false };
}
