import { DEFAULT_CAPS } from '@longcheck/fuzzer/sandbox/caps';
import * as z from 'zod';
import { OperatorError } from './errors.ts';

const count = (least: number): z.ZodCoercedNumber =>
  z.coerce.number('must be a number').int('must be a whole number').min(least, `must be at least ${least}`);
const flag = z.stringbool('must be true or false').default(false);

export const portSchema = count(0).max(65_535, 'must be at most 65535');
export const workersSchema = count(0).max(1024, 'must be at most 1024');

const originSchema = z
  .url({ protocol: /^https?$/, error: 'must be an http or https URL', abort: true })
  .refine(
    (url) => new URL(url).href === `${new URL(url).origin}/`,
    'must have no path, such as https://longcheck.example.com',
  )
  .transform((url) => new URL(url).origin);

const issuerSchema = z
  .url({ protocol: /^https?$/, error: 'must be an https URL', abort: true })
  .refine((url) => url.startsWith('https:') || isLoopback(new URL(url).hostname), 'must be an https URL');

const settingsSchema = z.object({
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'must start with postgres://')
    .optional(),
  REDIS_URL: z.url({ protocol: /^rediss?$/, error: 'must be a redis:// or rediss:// URL' }).optional(),
  LONGCHECK_PUBLIC_URL: originSchema.optional(),
  LONGCHECK_TRUST_PROXY: z
    .string()
    .refine(
      (list) => list.split(',').every(isAddressOrRange),
      'must list addresses or ranges, such as 10.0.0.0/8,::1',
    )
    .optional(),
  LONGCHECK_OIDC_ISSUER: issuerSchema.optional(),
  LONGCHECK_OIDC_CLIENT_ID: z.string().optional(),
  LONGCHECK_OIDC_CLIENT_SECRET: z.string().optional(),
  LONGCHECK_OIDC_LABEL: z.string().default('single sign-on'),
  LONGCHECK_ALLOW_PRIVATE_WEBHOOKS: flag,
  LONGCHECK_REQUESTS_PER_MINUTE: count(1).default(6000),
  LONGCHECK_PROJECT_STORAGE_MB: count(1).default(20 * 1024),
  LONGCHECK_TRUSTED_SUITES: flag,
  LONGCHECK_SLICE_MEMORY_MB: count(2048).default(DEFAULT_CAPS.memoryMegabytes),
  LONGCHECK_SLICE_DISK_MB: count(16).default(DEFAULT_CAPS.diskMegabytes),
  LONGCHECK_SLICE_PROCESSES: count(16).default(DEFAULT_CAPS.processes),
  LONGCHECK_CACHE_MB: count(0).default(10 * 1024),
  LONGCHECK_DRAIN_SECONDS: count(0).max(86_400, 'must be at most 86400').default(90),
  LONGCHECK_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error'], 'must be debug, info, warn or error')
    .optional(),
  LONGCHECK_METRICS_PORT: portSchema.optional(),
  LONGCHECK_METRICS_HOST: z.string().default('127.0.0.1'),
});
export type ServerSettings = z.infer<typeof settingsSchema>;

export const SETTING_NAMES = Object.keys(settingsSchema.shape);

/** Names every setting that is wrong, and never its value, which may be a secret. An empty one counts as not set. */
export function readSettings(environment: NodeJS.ProcessEnv): ServerSettings {
  const given = Object.fromEntries(SETTING_NAMES.map((name) => [name, environment[name] || undefined]));
  const result = settingsSchema.safeParse(given);
  const problems = result.error?.issues.map(({ path, message }) => `${path.join('.')} ${message}.`) ?? [];
  const oidc = ['LONGCHECK_OIDC_ISSUER', 'LONGCHECK_OIDC_CLIENT_ID', 'LONGCHECK_OIDC_CLIENT_SECRET'];
  if (oidc.some((name) => given[name])) {
    const lacking = [...oidc, 'LONGCHECK_PUBLIC_URL'].filter((name) => !given[name]);
    problems.push(...lacking.map((name) => `${name} is needed for OpenID Connect.`));
  }
  if (!result.success || problems.length > 0) {
    throw new OperatorError(problems.join('\n'));
  }
  return result.data;
}

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/.test(host);
}

function isAddressOrRange(text: string): boolean {
  return z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]).safeParse(text.trim()).success;
}
