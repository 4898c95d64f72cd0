/**
 * Dashboard addresses that other programs print, relative to the server's address. People keep them in chat
 * and in CI logs, so they must keep working. The dashboard is a static export: the path picks the page and the
 * query picks the data.
 */

function page(path: string, query: Record<string, string>): string {
  return `${path}?${new URLSearchParams(query).toString()}`;
}

export function projectLink(project: string): string {
  return page('/project/', { project });
}

export function failureLink(project: string, failure: string): string {
  return page('/failure/', { project, id: failure });
}

export function commitLink(project: string, commit: string): string {
  return page('/commit/', { project, id: commit });
}

export function campaignLink(project: string, campaign: string): string {
  return page('/campaign/', { project, id: campaign });
}

/** Secrets go in the fragment, which browsers send to no server and no log. */
export function signInLink(secret: string): string {
  return `/sign-in/#token=${encodeURIComponent(secret)}`;
}

export function invitationLink(secret: string): string {
  return `/invitation/#token=${encodeURIComponent(secret)}`;
}
