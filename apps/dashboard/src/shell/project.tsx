'use client';

import type { Overview } from '@longcheck/protocol/api/commits';
import type { Project } from '@longcheck/protocol/api/projects';
import { createContext, use, useEffect, useRef, type ReactNode } from 'react';
import type { Endpoint, Input, Output } from '../api/endpoints.ts';
import { refresh, useQuery, type Query, type QueryOptions } from '../api/queries.ts';
import { withQuery } from '../api/request.ts';
import { Notice } from '../components/notice.tsx';
import { LoadedPage, MissingPage } from '../components/page.tsx';
import { useParameter, type QueryChanges } from '../navigation/address.ts';
import { Link, type LinkProps } from '../navigation/link.tsx';

/** How often a page asks again while a campaign runs, and while none does. */
export const LIVE_MILLISECONDS = 2000;
const IDLE_MILLISECONDS = 10_000;

export interface CurrentProject extends Project {
  overview: Overview;
  canTriage: boolean;
  canAdminister: boolean;
  /** The address of one of this project's pages. */
  link: (page: string, query?: QueryChanges) => string;
}

const ProjectContext = createContext<CurrentProject | null>(null);

export function useProject(): CurrentProject {
  const project = use(ProjectContext);
  if (project === null) {
    throw new Error('This page is outside the project layout');
  }
  return project;
}

export function ProjectLink({
  page,
  query,
  ...rest
}: LinkProps & { page: string; query?: QueryChanges }): ReactNode {
  return <Link href={useProject().link(page, query)} {...rest} />;
}

type PathOf<Name> = Name extends `GET /projects/:project${infer Path}` ? Path : never;
type EndpointAt<Path extends string> = Extract<Endpoint, `GET /projects/:project${Path}`>;

/** Reads from the current project, and keeps up with its campaigns. */
export function useProjectQuery<Path extends PathOf<Endpoint>>(
  path: Path,
  input: Omit<Input<EndpointAt<Path>>, 'project'> | null,
  options?: QueryOptions,
): Query<Output<EndpointAt<Path>>> {
  const { id, overview } = useProject();
  const searching = overview.activeCampaigns.some((campaign) => campaign.state !== 'paused');
  return useQuery(
    `GET /projects/:project${path}` as EndpointAt<Path>,
    input && ({ ...input, project: id } as Input<EndpointAt<Path>>),
    { everyMilliseconds: searching ? LIVE_MILLISECONDS : IDLE_MILLISECONDS, ...options },
  );
}

/** When a campaign starts or ends, or a failure comes or goes, the page does not wait for its next turn. */
function useRefreshOnNews(overview: Overview | undefined): void {
  const news = overview && JSON.stringify([overview.failures, overview.activeCampaigns.map(({ id }) => id)]);
  const known = useRef(news);
  useEffect(() => {
    if (known.current !== undefined && known.current !== news) {
      void refresh();
    }
    known.current = news;
  }, [news]);
}

function ProjectProvider({ id, children }: { id: string; children: ReactNode }): ReactNode {
  const project = useQuery('GET /projects/:project', { project: id });
  const overview = useQuery('GET /projects/:project/overview', project.data ? { project: id } : null, {
    everyMilliseconds: LIVE_MILLISECONDS,
  });
  useRefreshOnNews(overview.data);
  const data: CurrentProject | undefined = project.data &&
    overview.data && {
      ...project.data,
      overview: overview.data,
      canTriage: project.data.role !== 'viewer',
      canAdminister: project.data.role === 'administrator',
      link: (page, query) => withQuery(`/${page}/`, { project: id, ...query }),
    };
  return (
    <LoadedPage title="Project" query={{ ...overview, data, error: project.error ?? overview.error }}>
      {(current) => (
        <ProjectContext value={current}>
          {overview.error && (
            <Notice tone="warn" urgent>
              {overview.error.message} This page shows what it last knew, and keeps trying.
            </Notice>
          )}
          {children}
        </ProjectContext>
      )}
    </LoadedPage>
  );
}

export function ProjectLayout({ children }: { children: ReactNode }): ReactNode {
  const id = useParameter('project');
  if (id === undefined) {
    return <MissingPage what="project" />;
  }
  return (
    <ProjectProvider key={id} id={id}>
      {children}
    </ProjectProvider>
  );
}
