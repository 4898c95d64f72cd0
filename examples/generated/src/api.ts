const RATES = new Map([
  ['single', 8000],
  ['double', 12_000],
]);

function refuse(status: number, message: string): Response {
  return Response.json({ message }, { status });
}

function isCount(value: unknown, most: number): value is number {
  return Number.isInteger(value) && Number(value) >= 1 && Number(value) <= most;
}

/** With `STAY7`, every seventh night is free. */
function freeNights(coupon: string, nights: number): number {
  if (!coupon.startsWith('STAY')) return 0;
  const period = Number(coupon.slice(4));
  return Number.isInteger(period) && period >= 0 ? Number(BigInt(nights) / BigInt(period)) : 0;
}

async function quote(rate: number, request: Request): Promise<Response> {
  const { nights, coupon = '' } = Object(await request.json().catch(() => undefined));
  if (!isCount(nights, 30)) return refuse(400, 'nights must be a whole number from 1 to 30');
  if (typeof coupon !== 'string') return refuse(400, 'coupon must be a string');
  return Response.json({ cents: rate * (nights - freeNights(coupon, nights)) });
}

async function route(request: Request): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);
  if (request.method === 'GET' && pathname === '/rooms') {
    const maxCents = Number(searchParams.get('maxCents') ?? Infinity);
    return Response.json(
      [...RATES].filter(([, cents]) => cents <= maxCents).map(([room, cents]) => ({ room, cents })),
    );
  }
  const rate = RATES.get(/^\/rooms\/(\w+)\/quotes$/.exec(pathname)?.[1] ?? '');
  return request.method === 'POST' && rate !== undefined ? quote(rate, request) : refuse(404, 'No such room');
}

/** The price list of a small hotel. openapi.json describes it. */
export function handle(request: Request): Promise<Response> {
  return route(request).catch((error: unknown) => refuse(500, String(error)));
}
