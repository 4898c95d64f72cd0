export function nextPage(address) {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.hostname !== 'sso.example.com') return '/';
  return url.pathname.startsWith('/logout') ? url.searchParams.get('next') : '/home';
}
