import type { CookieSerializeOptions } from '@fastify/cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';

type Purpose = 'session' | 'oidc';

export function readCookie(request: FastifyRequest, purpose: Purpose): string | undefined {
  return request.cookies[describe(request, purpose).name];
}

export function setCookie(reply: FastifyReply, purpose: Purpose, value: string, seconds: number): void {
  const { name, options } = describe(reply.request, purpose);
  reply.setCookie(name, value, { ...options, maxAge: seconds });
}

export function clearCookie(reply: FastifyReply, purpose: Purpose): void {
  const { name, options } = describe(reply.request, purpose);
  reply.clearCookie(name, options);
}

function describe(
  request: FastifyRequest,
  purpose: Purpose,
): { name: string; options: CookieSerializeOptions } {
  const secure = request.server.services.publicUrl.startsWith('https:');
  // The __Host- prefix stops a sibling subdomain from planting the cookie.
  const name = `${secure ? '__Host-' : ''}longcheck-${purpose}`;
  return { name, options: { secure, httpOnly: true, sameSite: 'lax', path: '/' } };
}
