import { createHash } from 'node:crypto';
import { PROPERTIES, type Size, SOURCE_FILES, WEBHOOK } from './seed.ts';

export interface Ids {
  readonly project: string;
  readonly team: string;
}

const idOf = (kind: string, number: number): string =>
  createHash('md5').update(`${kind}${number}`).digest('hex').slice(0, 16);

/** Commits are among the latest, which have the most rows. */
function projectPathsOf({ commits, failures }: Size, round: number): Record<string, string> {
  const recent = commits - (round % 10);
  const property = idOf('p', (round * 37) % PROPERTIES);
  const source = `path=src/part${(round * 7) % SOURCE_FILES}.js`;
  return {
    Overview: '/overview',
    'Overview of a branch': '/overview?branch=main',
    Failures: '/failures',
    'Failures, all': '/failures?status=all',
    'Failures, last page': `/failures?status=all&offset=${failures - 50}`,
    'Failures, search': `/failures?status=all&q=expected+${round + 1}7`,
    'Failures, search that all match': '/failures?status=all&q=expected',
    'Failures, of a small branch': `/failures?status=all&branch=topic-${round % 20}`,
    'Failures, filtered': '/failures?status=fixed&kind=hang&branch=main&assignee=none&sort=last-seen',
    'Failures by property': '/failures?status=all&sort=property',
    'Failures of a property': `/failures?status=all&property=${property}`,
    'One failure': `/failures/${idOf('f', 1 + ((round * 7919) % failures))}`,
    Commits: '/commits',
    'Commits of a branch': `/commits?branch=main&offset=${round * 10}`,
    'Commits, search': `/commits?q=number+${round + 1}7`,
    'One commit': `/commits/c${recent}`,
    Comparison: `/comparison?base=c${commits - 100}&head=c${recent}`,
    Coverage: `/commits/c${recent}/coverage`,
    'Coverage of a property': `/commits/c${recent}/coverage?property=${property}`,
    'Coverage with lines': `/commits/c${recent}/coverage?lines=true`,
    Source: `/commits/c${recent}/source?${source}`,
    'One line': `/commits/c${recent}/line?${source}&line=5`,
    Properties: '/properties',
    'One property': `/properties/${property}`,
    Campaigns: '/campaigns',
    'One campaign': `/campaigns/k${recent}`,
    'Campaign report': `/campaigns/k${recent}/report`,
    Slices: `/campaigns/k${recent}/slices`,
    Workers: '/workers',
    Settings: '/settings',
    Examples: '/examples',
    'One project': '',
    Tokens: '/tokens',
    Webhooks: '/webhooks',
    Deliveries: `/webhooks/${WEBHOOK}/deliveries`,
  };
}

/** The paths of one round below `/api/v1`, by name. */
export function pathsOf(size: Size, ids: Ids, round: number): Record<string, string> {
  const inProject = Object.entries(projectPathsOf(size, round)).map(([name, path]): [string, string] => [
    name,
    `/projects/${ids.project}${path}`,
  ]);
  return {
    ...Object.fromEntries(inProject),
    Projects: '/projects',
    Members: `/teams/${ids.team}/members`,
    Invitations: `/teams/${ids.team}/invitations`,
    "A team's audit log": `/teams/${ids.team}/audit`,
    "The server's audit log": '/audit',
    Session: '/session',
    Server: '/server',
    'OpenAPI document': '/openapi.json',
  };
}

/** These only redirect a browser to and from an identity provider. */
const REDIRECTS = /\/session\/oidc/;

/** The GET routes of an OpenAPI document that none of `paths` asks for. */
export function findUnmeasured(
  document: { paths: Record<string, object> },
  paths: readonly string[],
): string[] {
  return Object.entries(document.paths)
    .filter(([route, methods]) => 'get' in methods && !REDIRECTS.test(route))
    .map(([route]) => route)
    .filter((route) => {
      const pattern = new RegExp(`^${route.replaceAll(/\{\w+\}/g, '[^/?]+')}(\\?|$)`);
      return !paths.some((path) => pattern.test(`/api/v1${path}`));
    });
}
